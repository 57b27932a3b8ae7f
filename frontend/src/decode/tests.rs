use super::{decode, normalise};
use encoding_rs::{
    Encoding, IBM866, ISO_8859_2, KOI8_R, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
};

fn read_back(text: &str, encoding: &'static Encoding) -> Result<String, String> {
    let (bytes, _, is_lossy) = encoding.encode(text);
    assert!(!is_lossy, "{} cannot hold {text}", encoding.name());
    decode(&bytes, None).map_err(|error| error.to_string())
}

fn refusal(bytes: &[u8], name: Option<&str>) -> String {
    decode(bytes, name).expect_err("it is refused").to_string()
}

#[test]
fn everyday_strings_are_read_in_their_code_page() {
    let russian = [
        "Привет",
        "привет, мир",
        "ПРИВЕТ, МИР",
        "Сумма:",
        "ВВЕДИТЕ ЧИСЛО",
        "Ёж и ёлка",
        "Ответ",
        "итого\\n",
        "Да",
        "нет",
        "да",
        "мир",
        "тест",
        "строка",
    ];
    let bulgarian = ["Здравей, свят", "Въведете число", "РЕЗУЛТАТЪТ Е", "грешка"];
    let polish = [
        "Zażółć gęślą jaźń",
        "Cześć",
        "Podaj liczbę",
        "są równe",
        "RÓŻNICA",
        "BŁĄD",
        "długość",
        "żółw",
        "Łódź",
        "ąćęłńóśźż",
    ];
    let czech = [
        "Příliš žluťoučký kůň",
        "Zadej číslo",
        "Dobrý den",
        "VÝSLEDEK",
        "MŮŽE",
        "Součet",
        "světe",
        "kůň",
        "ěščřž",
    ];
    let groups: [(&[&str], &[&'static Encoding]); 7] = [
        (&russian, &[WINDOWS_1251, KOI8_R]),
        (&bulgarian, &[WINDOWS_1251, KOI8_R]),
        (&polish, &[WINDOWS_1250]),
        (&czech, &[WINDOWS_1250]),
        (&["Введите число"], &[IBM866]),
        (&["Zażółć gęślą jaźń", "Příliš žluťoučký kůň"], &[ISO_8859_2]),
        (&["déjà très tôt", "Größe", "20°C"], &[WINDOWS_1252]),
    ];
    let mut misread = Vec::new();
    for (strings, encodings) in groups {
        for (string, encoding) in
            strings.iter().flat_map(|it| encodings.iter().map(move |&page| (it, page)))
        {
            let text = format!("10 PRINT \"{string}\"\n");
            let read = read_back(&text, encoding);
            misread.extend(
                (read != Ok(text)).then(|| format!("{string} in {}: {read:?}", encoding.name())),
            );
        }
    }
    assert!(misread.is_empty(), "{misread:#?}");
}

#[test]
fn a_doubtful_string_is_refused_with_both_readings() {
    let message = read_back("1\ncat(\"Ф\")", WINDOWS_1251).unwrap_err();
    assert!(message.contains("line 2") && message.contains("\"Ф\" in windows-1251"), "{message}");
    assert!(message.contains("--encoding"), "{message}");
    assert_eq!(decode(b"cat(\"\xD4\")", Some("cp1251")).unwrap(), "cat(\"Ф\")");
}

#[test]
fn doubt_matters_only_in_strings_and_data() {
    for text in ["1 # \"Ф\"", "1 // Ф", "/* \"Ф\" */ 1", "10 REM \"Ф\"", "10 PRINT 1: rem Ф"] {
        assert!(read_back(text, WINDOWS_1251).is_ok(), "{text}");
    }
    for text in [
        "'Ф'",
        "\"#Ф\"",
        "\"a\nФ\"",
        "\"\\\"#Ф\"",
        "10 DATA Ф",
        "10 PRINT \"\\\";\"Ф\"",
        "rem <- \"Ф\"",
    ] {
        assert!(read_back(text, WINDOWS_1251).is_err(), "{text}");
    }
}

#[test]
fn a_comment_settles_a_doubtful_string() {
    let text = "# первая буква фамилии\ncat(\"Ф\")";
    assert_eq!(read_back(text, KOI8_R).as_deref(), Ok(text));
}

#[test]
fn another_alphabet_is_refused() {
    assert!(read_back("\"数を入力してください\"", SHIFT_JIS).is_err());
}

#[test]
fn unicode_is_read_with_and_without_a_mark() {
    let text = "cat(\"Привет, u\u{30a}\")\n";
    let units = || text.encode_utf16();
    let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
    for (mark, bytes) in
        [(&b"\xEF\xBB\xBF"[..], text.as_bytes()), (b"\xFF\xFE", &little), (b"\xFE\xFF", &big)]
    {
        assert_eq!(decode(bytes, None).unwrap(), text);
        assert_eq!(decode(&[mark, bytes].concat(), Some("koi8-r")).unwrap(), text);
    }
}

#[test]
fn damage_is_named() {
    let mixed = ["# сумма\n".as_bytes(), b"\"\xF1\xF3\xEC\xEC\xE0\""].concat();
    assert!(refusal(&mixed, None).starts_with("line 2 is not valid UTF-8"));
    assert!(refusal(b"\xFF\xFE1\0\n\x002", None).starts_with("line 2 is not valid UTF-16LE"));
    assert!(refusal(b"\xFF\xFE\0\x001\0\0\0", None).contains("UTF-32"));
    assert_eq!(refusal(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None), "it is not a text file");
    assert!(refusal(b"1", Some("klingon")).starts_with("unknown encoding 'klingon'"));
}

#[test]
fn a_code_page_has_many_names() {
    for name in ["windows-1251", "Windows1251", "CP-1251", "win1251", "1251"] {
        assert_eq!(decode(b"\xFF", Some(name)).unwrap(), "я", "{name}");
    }
    assert_eq!(decode(b"\xD1", Some("KOI8_R")).unwrap(), "я");
}

#[test]
fn the_code_pages_of_dos_are_read_by_name() {
    for name in ["cp437", "IBM437", "437", "oem-437"] {
        assert_eq!(decode(b"\xC9\xCD\x9B\xE3", Some(name)).unwrap(), "╔═¢π", "{name}");
    }
    assert_eq!(decode(b"\x9B", Some("cp850")).unwrap(), "ø");
    assert_eq!(decode(b"\x9D\xA2d\xAB", Some("CP852")).unwrap(), "Łódź");
    assert_eq!(decode(b"\xEF", Some("dos866")).unwrap(), "я");
}

#[test]
fn listings_from_dos_are_recognised() {
    use yore::code_pages::{CP437, CP852};
    let listing = |string| format!("10 PRINT \"{string}\"\n");
    for text in ["Zażółć gęślą jaźń", "Podaj długość boku", "Příliš žluťoučký kůň"].map(listing)
    {
        assert_eq!(decode(&CP852.encode(&text).unwrap(), None), Ok(text.clone()));
    }
    for text in ["Größe der Fläche", "déjà très tôt", "╔══════════╗", "└────┴────┘"].map(listing)
    {
        assert_eq!(decode(&CP437.encode(&text).unwrap(), None), Ok(text.clone()));
    }
}

#[test]
fn what_editors_add_is_dropped() {
    assert_eq!(normalise("\u{feff}#!/usr/bin/env poliz\r\n1\r2\r\n\u{1a}\r\n"), "\n1\n2\n");
    assert_eq!(normalise("\"\u{1a}\"\n"), "\"\u{1a}\"\n");
}
