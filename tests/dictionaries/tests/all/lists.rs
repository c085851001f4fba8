//! The lists that the build script compiles and the tests expect.

use fastrand::Rng;

pub const LONG_KEY_BYTES: usize = 100_000;

/// Keys with values, in no order. Some keys come twice.
pub fn entries(list: &str) -> Vec<(Vec<u8>, String)> {
    let mut random = Rng::with_seed(1);
    let mut keys = keys(list, &mut random);
    keys.extend_from_within(..keys.len() / 4);
    random.shuffle(&mut keys);
    let value = |key| {
        (
            key,
            ["", "é", "x\t\"y\""][random.usize(..3)].repeat(random.usize(..9)),
        )
    };
    keys.into_iter().map(value).collect()
}

fn keys(list: &str, random: &mut Rng) -> Vec<Vec<u8>> {
    let mut words = |count: usize, letters: &str, lengths: std::ops::Range<usize>| {
        let letters = Vec::from_iter(letters.chars());
        let word = |_| {
            let len = random.usize(lengths.clone());
            String::from_iter((0..len).map(|_| letters[random.usize(..letters.len())])).into_bytes()
        };
        Vec::from_iter((0..count).map(word))
    };
    match list {
        "empty" => vec![],
        "blank" => vec![vec![]],
        "single" => vec![b"only".into()],
        "ascii" => {
            // Each is a prefix of the next, so their states nest deeply.
            let nested = (1..40).map(|len| vec![b'a'; len]).collect();
            [words(60, "abc d", 0..6), words(12, "ab", 10..150), nested].concat()
        }
        "binary" => {
            let every_byte = (0..=255).map(|byte| vec![byte]).collect();
            let pieces: [&[u8]; 6] = [b"\0", b"\xFF", b"\xC3", b"\xA9", b"\xE3\x81", b"a"];
            let key = |_| {
                Vec::from_iter((0..random.usize(1..5)).map(|_| pieces[random.usize(..6)])).concat()
            };
            [every_byte, (0..60).map(key).collect::<Vec<_>>()].concat()
        }
        "unicode" => {
            let wide = String::from_iter(('一'..).step_by(7).take(300));
            [words(150, &wide, 1..3), words(80, "aéبあい語😀\0", 0..7)].concat()
        }
        "cased" | "cased_ascii" => {
            // The Kelvin sign and the long s shrink when folded, and the stroked A grows.
            let mut keys = words(80, "aBk\u{212A}sſȺßΣς@[`{", 1..6);
            keys.extend(words(6, "aZÉ", 10..30));
            keys.extend(words(2, "Kж", 150..200));
            keys
        }
        "long" => {
            let long = words(1, "ab", LONG_KEY_BYTES..LONG_KEY_BYTES + 1).remove(0);
            vec![long[..LONG_KEY_BYTES / 2].into(), long]
        }
        "prefixed" => {
            let prefix: &[u8] = b"https://example.org/a/long/way/down/";
            let endings = words(1500, "abcdefgh", 1..6);
            endings
                .iter()
                .map(|ending| [prefix, ending].concat())
                .collect()
        }
        _ => panic!("there is no list {list}"),
    }
}

/// How many of the last [`scalars`] are left out of the maps.
pub const ABSENT_SCALARS: usize = 8;

/// Keys of `char` or an integer type, as text: the type's limits, then random ones of every size.
pub fn scalars(ty: &str) -> Vec<String> {
    let mut random = Rng::with_seed(4);
    if ty == "char" {
        let others = (0..40).map(|_| random.char(..));
        return "\0\u{10FFFF}'\" é"
            .chars()
            .chain(others)
            .map(String::from)
            .collect();
    }
    let bits = ty[1..].parse().unwrap_or(usize::BITS);
    let patterns = (0..40).map(|_| random.u128(..) >> random.u32(..bits));
    let limits = [0, u128::MAX, 1 << 127, u128::MAX >> 1];
    let text = |pattern: u128| match ty.starts_with('i') {
        true => (pattern as i128 >> (128 - bits)).to_string(),
        false => (pattern >> (128 - bits)).to_string(),
    };
    limits.into_iter().chain(patterns).map(text).collect()
}

/// Simple case folding, for the letters that these tests use.
pub fn folded(text: &[u8]) -> Vec<u8> {
    let fold = |c: char| match c {
        'ſ' => 's',
        'ς' => 'σ',
        _ => c.to_lowercase().next().expect("a letter"),
    };
    let mut folded = Vec::new();
    for chunk in text.utf8_chunks() {
        folded.extend(String::from_iter(chunk.valid().chars().map(fold)).bytes());
        folded.extend(chunk.invalid());
    }
    folded
}
