//! The encodings that we can read, and their names.

use super::{DecodeError, line_after};
use encoding_rs::{DecoderResult, Encoding};
use yore::{CodePage, code_pages::*};

/// An encoding.
#[derive(Clone, Copy)]
pub(super) enum Charset {
    /// One that browsers read.
    Web(&'static Encoding),
    /// A code page of DOS, and its number.
    Dos(u16, &'static (dyn CodePage + Sync)),
}

pub(super) const DOS_437: Charset = Charset::Dos(437, &CP437);
pub(super) const DOS_852: Charset = Charset::Dos(852, &CP852);

/// Those in which every byte is a character. Browsers read 866.
const DOS_PAGES: [Charset; 9] = [
    DOS_437,
    Charset::Dos(737, &CP737),
    Charset::Dos(850, &CP850),
    DOS_852,
    Charset::Dos(855, &CP855),
    Charset::Dos(860, &CP860),
    Charset::Dos(861, &CP861),
    Charset::Dos(863, &CP863),
    Charset::Dos(865, &CP865),
];

impl Charset {
    pub(super) fn named(name: &str) -> Result<Charset, DecodeError> {
        let bare = name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let makers = ["windows", "win", "cp", "ibm", "dos", "oem"];
        let number = makers.iter().find_map(|it| bare.strip_prefix(it)).unwrap_or(&bare);
        let numbered = format!("cp{number}");
        let labels = [name, &numbered, &bare.replace("8r", "8-r").replace("utf16", "utf-16")];
        let web = labels.iter().find_map(|it| Encoding::for_label_no_replacement(it.as_bytes()));
        let dos = DOS_PAGES.into_iter().find(|page| page.name() == numbered);
        web.map(Charset::Web).or(dos).ok_or_else(|| {
            let usual = "utf-8, utf-16, windows-1250, windows-1251, koi8-r, cp437 and cp852";
            DecodeError(format!("unknown encoding '{name}'; the usual ones are {usual}"))
        })
    }

    pub(super) fn name(self) -> String {
        match self {
            Charset::Web(encoding) => encoding.name().to_lowercase(),
            Charset::Dos(number, _) => format!("cp{number}"),
        }
    }

    /// The text, with U+FFFD for each byte that is no character.
    pub(super) fn read_lossily(self, bytes: &[u8]) -> String {
        match self {
            Charset::Web(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
            Charset::Dos(_, page) => page.decode_lossy(bytes).into_owned(),
        }
    }

    pub(super) fn read(self, bytes: &[u8]) -> Result<String, DecodeError> {
        let Charset::Web(encoding) = self else { return Ok(self.read_lossily(bytes)) };
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = String::with_capacity(room.unwrap_or(0));
        match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
            DecoderResult::InputEmpty => Ok(text),
            _ => Err(DecodeError(format!(
                "line {} is not valid {}; the file is damaged, or mixes encodings",
                line_after(text.as_bytes()),
                encoding.name()
            ))),
        }
    }
}
