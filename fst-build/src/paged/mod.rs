//! Placing a dictionary's states in blocks. `docs/paged.md` describes the format and the placement.

mod blocks;
mod graph;
mod hot;
mod packer;
mod record;
mod regions;
mod sequential;
mod values;

use fst_automata::dictionary::{Automaton, Dictionary};
use fst_back::profile::corpus::Corpus;
use fst_back::profile::dictionary::queries;
use fst_base::diagnostic::Diagnostic;
use fst_base::options::{Options, Placement};
use fst_runtime::paged::__support::{BLOCK_SIZES, Header};

use self::blocks::{AddressOverflow, Blocks};
use self::graph::Graph;
use self::values::ValueLists;

pub const DEFAULT_BLOCK_SIZE: usize = 1024;

/// The bytes of a paged file.
pub fn write(
    dictionary: &Dictionary,
    corpus: Option<&Corpus>,
    block_size: usize,
    options: &Options,
) -> Result<Vec<u8>, Diagnostic> {
    if !BLOCK_SIZES.contains(&block_size) {
        return Err(Diagnostic::new(format!(
            "`block_size` is {block_size}, and must be from {} to {}",
            BLOCK_SIZES.start(),
            BLOCK_SIZES.end()
        )));
    }
    if dictionary.key_type.is_some() {
        return Err(Diagnostic::new("the keys of a paged dictionary are text")
            .help("remove the type of the keys, and look them up as they are written"));
    }
    let queries = corpus.map(|corpus| queries(dictionary, corpus));
    let queries = queries.unwrap_or_default();
    let lists = ValueLists::new(dictionary, &queries)?;
    let separated = dictionary.values.as_ref().map(|_| {
        // Keys can share an accepting state only if they share their values.
        Automaton::minimal_by_class(&dictionary.keys, &lists.of_key)
    });
    let automaton = separated.as_ref().unwrap_or(&dictionary.automaton);
    let mut graph = Graph::new(automaton, &lists.of_key, record::most_arcs(block_size));
    let order = match options.experiments.placement {
        Placement::HotPaths => {
            hot::copy_paths(&mut graph, &queries);
            None
        }
        Placement::DepthFirstByTraffic => Some(sequential::by_traffic(&graph, &queries)),
        Placement::Alphabetical => Some(sequential::alphabetical(&graph)),
    };
    let place = |address_width| -> Result<Vec<u8>, AddressOverflow> {
        let mut blocks = Blocks::new(block_size, address_width);
        let values = lists.write(&mut blocks)?;
        let encoder = record::Encoder::new(&graph, values, address_width);
        let start = match &order {
            None => regions::place(&encoder, &mut blocks)?,
            Some(order) => sequential::place(order, &encoder, &mut blocks)?,
        };
        Ok(seal(dictionary, blocks, start))
    };
    // No arc takes less than a byte and no record less than another, so some widths need no try.
    let fewest_bytes = (graph.nodes.len() + graph.arcs.len()) as u64;
    let mut widths = (2..=4).filter(|width| fewest_bytes >> (8 * width) == 0);
    widths.find_map(|width| place(width).ok()).ok_or_else(|| {
        Diagnostic::new("this dictionary is too large for a paged file, whose limit is 4 GiB")
            .note("the limit is lower, down to 2 GiB, if `block_size` is not a power of two")
    })
}

fn seal(dictionary: &Dictionary, blocks: Blocks, start: u32) -> Vec<u8> {
    let keys = &dictionary.keys;
    let header = Header {
        is_map: dictionary.values.is_some(),
        case: dictionary.case,
        address_width: blocks.address_width as u8,
        block_size: blocks.block_size as u32,
        block_count: blocks.count(),
        start,
        key_count: dictionary.key_count() as u32,
        longest_key: keys.iter().map(<[u8]>::len).max().unwrap_or(0) as u32,
    };
    let mut file = blocks.into_bytes();
    header.seal(&mut file);
    file
}
