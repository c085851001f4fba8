//! A bad file or a failed read gives an error: never a panic, a loop or a wrong answer.

use fst_build::Set;
use fst_runtime::paged::{Dictionary, Error, Source};

use crate::support::{
    FIXTURE, FIXTURE_BLOCK, Flash, Reference, compare, fixture_entries, open, written,
};

const HEADER_LEN: usize = 40;

/// The errors of all queries about all keys. Any answer that does come must be right.
fn errors<S: Source>(source: S, reference: &Reference) -> Vec<Error<S::Error>> {
    let dictionary = match Dictionary::new(source, vec![0; FIXTURE.len()]) {
        Ok(dictionary) => dictionary,
        Err(error) => return vec![error],
    };
    let answers = reference
        .keys()
        .map(|key| compare(&dictionary, reference, key));
    let mut errors: Vec<_> = answers.filter_map(Result::err).collect();
    errors.extend(dictionary.verify().err());
    errors
}

#[test]
fn every_cut_is_noticed() {
    let reference = fixture_entries();
    assert_eq!(errors(&FIXTURE[..0], &reference), [Error::Foreign]);
    for len in 1..FIXTURE.len() {
        let cut = &FIXTURE[..len];
        assert_eq!(errors(cut, &reference), [Error::Truncated]);
        // A source of unknown size fails at the block that was cut, wherever that was.
        if len % FIXTURE_BLOCK < 2 {
            let mut errors = errors(Flash::new(cut), &reference);
            errors.dedup();
            assert_eq!(errors, [Error::Read("out of range")]);
        }
    }
}

#[test]
fn every_damaged_byte_is_noticed() {
    let (reference, random) = (fixture_entries(), &mut fastrand::Rng::with_seed(1));
    for at in 0..FIXTURE.len() {
        let mut file = FIXTURE.to_vec();
        file[at] ^= random.u8(1..);
        let expected = match at {
            0..8 => Error::Foreign,
            8..10 if file[8..10] != [2, 0] => Error::UnsupportedVersion {
                version: u16::from_le_bytes([file[8], file[9]]),
            },
            _ => Error::Damaged {
                block: (at / FIXTURE_BLOCK) as u32,
            },
        };
        let mut errors = errors(&file[..], &reference);
        errors.dedup();
        assert_eq!(errors, [expected], "byte {at}");
    }
}

#[test]
fn foreign_files_and_newer_versions_say_so() {
    let message = |file: &[u8]| Dictionary::new(file, [0; 128]).unwrap_err().to_string();
    assert_eq!(message(b"a\nlist\n"), "not a paged dictionary");
    assert_eq!(message(&[0xFF; 4096]), "not a paged dictionary");
    let mut newer = FIXTURE.to_vec();
    newer[8] = 3;
    assert!(message(&newer).contains("format version 3"));
}

#[test]
fn a_sound_block_in_the_wrong_place_or_file_is_noticed() {
    let mut swapped = FIXTURE.to_vec();
    swapped[FIXTURE_BLOCK..3 * FIXTURE_BLOCK].rotate_left(FIXTURE_BLOCK);
    assert_eq!(
        open(&swapped, 128).verify(),
        Err(Error::Damaged { block: 1 })
    );

    // An update of flash that lost power halfway.
    let [old, new] = ["old", "new"]
        .map(|word| written(b"", |path, _| Set::new("S").words([word]).write_paged(path)));
    let mixed = [&new[..1024], &old[1024..]].concat();
    assert_eq!(
        open(&mixed, 1024).contains("old"),
        Err(Error::Damaged { block: 1 })
    );
}

#[test]
fn a_failed_read_spoils_only_its_own_query() {
    let reference = fixture_entries();
    for failing_read in 1..60 {
        let flash = Flash {
            failing_read: Some(failing_read),
            ..Flash::new(FIXTURE)
        };
        let dictionary = Dictionary::new(flash, vec![0; 2 * FIXTURE_BLOCK]).unwrap();
        let answers = reference
            .keys()
            .map(|key| compare(&dictionary, &reference, key));
        let errors: Vec<_> = answers.filter_map(Result::err).collect();
        assert_eq!(errors, [Error::Read("bus error")]);
    }
}

fn renew_checksum(bytes: &mut [u8]) {
    let (covered, checksum) = bytes.split_last_chunk_mut().unwrap();
    *checksum = crc32fast::hash(covered).to_le_bytes();
}

/// Such a file is another dictionary, so any answer will do as long as one comes.
#[test]
fn forged_checksums_cause_no_panic_and_no_loop() {
    let (reference, random) = (fixture_entries(), &mut fastrand::Rng::with_seed(2));
    let mut refusals = 0;
    for _ in 0..1000 {
        let mut file = FIXTURE.to_vec();
        for _ in 0..random.usize(1..20) {
            file[random.usize(10..FIXTURE.len())] = random.u8(..);
        }
        renew_checksum(&mut file[..HEADER_LEN]);
        file.chunks_mut(FIXTURE_BLOCK).for_each(renew_checksum);
        let Ok(dictionary) = Dictionary::new(&file[..], [0; 4096]) else {
            continue;
        };
        assert!(
            dictionary
                .starting_with_bytes("")
                .take(1000)
                .flatten()
                .count()
                <= dictionary.len()
        );
        refusals += reference
            .keys()
            .filter(|key| dictionary.get_all(key).is_err())
            .count();
    }
    assert!(refusals > 0);
}
