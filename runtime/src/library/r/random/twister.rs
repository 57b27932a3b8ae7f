//! Matsumoto and Nishimura's Mersenne Twister, MT19937.

const WORDS: usize = 624;
const MIDDLE: usize = 397;

/// The state of the generator.
pub struct Twister {
    words: [u32; WORDS],
    next: usize,
    /// Whether [`Twister::below`] just rounds a uniform number down, as R did before 3.6.
    pub rounds_samples: bool,
}

impl Default for Twister {
    fn default() -> Twister {
        Twister::seeded(fastrand::u32(..))
    }
}

impl Twister {
    /// As `set.seed` fills it: from a congruential generator, past its first 51 numbers.
    pub fn seeded(mut seed: u32) -> Twister {
        let mut step = || {
            seed = seed.wrapping_mul(69069).wrapping_add(1);
            seed
        };
        (0..51).for_each(|_| _ = step());
        Twister { words: std::array::from_fn(|_| step()), next: WORDS, rounds_samples: false }
    }

    #[cold]
    fn twist(&mut self) {
        for at in 0..WORDS {
            let joined = self.words[at] & 1 << 31 | self.words[(at + 1) % WORDS] & !(1 << 31);
            let twisted = joined >> 1 ^ ((joined & 1) * 0x9908_b0df);
            self.words[at] = self.words[(at + MIDDLE) % WORDS] ^ twisted;
        }
        self.next = 0;
    }

    /// Evenly between 0 and 1, and neither of them.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        if self.next >= WORDS {
            self.twist();
        }
        let mut word = self.words[self.next];
        self.next += 1;
        word ^= word >> 11;
        word ^= word << 7 & 0x9d2c_5680;
        word ^= word << 15 & 0xefc6_0000;
        word ^= word >> 18;
        f64::from(word).max(0.5) / 4_294_967_296.0
    }

    /// Evenly below `end`: numbers of just enough bits, taken 16 at a time, until one is.
    #[inline]
    pub fn below(&mut self, end: usize) -> usize {
        if self.rounds_samples {
            return (self.uniform() * end as f64) as usize;
        }
        let bits = end.next_power_of_two().trailing_zeros();
        loop {
            let drawn =
                (0..=bits / 16).fold(0, |all, _| all << 16 | (self.uniform() * 65536.0) as usize);
            if drawn & ((1 << bits) - 1) < end.max(1) {
                return drawn & ((1 << bits) - 1);
            }
        }
    }
}
