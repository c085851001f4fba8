//! What is read, counted and allocated.

use fst_build::Set;
use fst_runtime::paged::{Dictionary, Error};

use crate::support::{FIXTURE, FIXTURE_BLOCK, Flash, fixture_entries, open, written};

#[test]
fn a_dictionary_allocates_its_cache_and_nothing_else() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/version-1.paged");
    let reference = fixture_entries();
    for (cache_bytes, expected) in [(128, 128), (500, 384), (usize::MAX, FIXTURE.len())] {
        let allocated = allocation_counter::measure(|| {
            let dictionary = Dictionary::open(path, cache_bytes).unwrap();
            for (key, values) in &reference {
                assert_eq!(
                    dictionary.get_into(key, &mut [0; 300]).unwrap(),
                    Some(&*values[0])
                );
                assert_eq!(dictionary.longest_prefix(key).unwrap(), Some(&key[..]));
            }
        });
        assert_eq!(allocated.bytes_total, expected as u64);
    }
    assert!(matches!(
        Dictionary::open(path, 127),
        Err(Error::CacheTooSmall { needed: 128 })
    ));
}

#[test]
fn opening_reads_the_header_and_queries_read_whole_blocks() {
    let mut flash = Flash::new(FIXTURE);
    Dictionary::new(&mut flash, [0; 1024]).unwrap();
    assert_eq!(flash.reads, [(0, 40)]);

    let mut flash = Flash::new(FIXTURE);
    let dictionary = Dictionary::new(&mut flash, [0; 2 * FIXTURE_BLOCK]).unwrap();
    dictionary.get_all("walked").unwrap();
    let stats = dictionary.stats();
    assert_eq!(stats.block_reads as usize, flash.reads.len() - 1);
    let is_block = |&(offset, len): &(u64, usize)| {
        (offset as usize % FIXTURE_BLOCK, len) == (0, FIXTURE_BLOCK)
    };
    assert!(flash.reads[1..].iter().all(is_block));
}

#[test]
fn each_state_visited_is_one_hit_or_one_miss() {
    let dictionary = open(FIXTURE, FIXTURE.len());
    assert_eq!(dictionary.contains("walked"), Ok(true));
    let first = dictionary.stats();
    assert_eq!(first.hits + first.misses, 7);
    assert!(first.misses > 0);

    assert_eq!(dictionary.contains("walked"), Ok(true));
    let second = dictionary.stats();
    assert_eq!((second.hits, second.misses), (first.hits + 7, first.misses));
}

#[test]
fn a_profile_keeps_its_words_in_a_few_blocks() {
    let random = &mut fastrand::Rng::with_seed(3);
    let word = |_| (0..8).map(|_| random.lowercase()).collect::<String>();
    let words: Vec<_> = (0..3000).map(word).collect();
    let reads = |profiled: &[String]| {
        let file = written(profiled.join(" ").as_bytes(), |path, corpus| {
            Set::new("S")
                .words(&words)
                .profile(corpus)
                .write_paged(path)
        });
        let dictionary = open(&file, 4096);
        assert!(
            words[..50]
                .iter()
                .all(|word| dictionary.contains(word).unwrap())
        );
        dictionary.stats().block_reads
    };
    assert!(reads(&words[..50]) <= 3);
    assert!(reads(&[]) > 30);
}

#[test]
fn threads_can_share_a_dictionary() {
    let (dictionary, reference) = (open(FIXTURE, FIXTURE_BLOCK), fixture_entries());
    std::thread::scope(|scope| {
        for (key, values) in reference.iter().take(8) {
            let dictionary = &dictionary;
            scope.spawn(move || {
                (0..100).for_each(|_| assert_eq!(&dictionary.get_all(key).unwrap(), values))
            });
        }
    });
}
