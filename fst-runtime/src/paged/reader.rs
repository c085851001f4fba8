//! Following states and values through the cache.

use super::cache::Cache;
use super::format::{self, HEADER_LEN, Header, Record, TRAILER_LEN};
use super::{Error, Source, Stats};

/// A state has at most 256 arcs, and each record that continues has at least one or is the first.
const MOST_RECORDS: usize = 257;

pub(super) struct Reader<S, B> {
    source: S,
    cache: Cache<B>,
    header: Header,
    fingerprint: u32,
    offset_bits: u32,
    pub stats: Stats,
}

/// What one state says.
pub(super) struct Visit {
    /// If a key ends here, the address of its values.
    pub accepted: Option<u32>,
    pub next: Option<u32>,
}

/// A value whose length has been read.
pub(super) struct Value {
    pub len: usize,
    pub is_last: bool,
    /// The address of its bytes.
    pub start: u32,
}

impl<S: Source, B: AsMut<[u8]>> Reader<S, B> {
    /// Reads the header, and only then asks for the cache's buffer.
    pub fn open(
        mut source: S,
        buffer: impl FnOnce(&Header) -> B,
    ) -> Result<(Self, Header), Error<S::Error>> {
        let size = source.size().unwrap_or(u64::MAX);
        let bytes = &mut [0; HEADER_LEN][..size.min(HEADER_LEN as u64) as usize];
        source.read_block(0, bytes).map_err(Error::Read)?;
        let (header, fingerprint) = Header::parse(bytes)?;
        if size < header.file_len() {
            return Err(Error::Truncated);
        }
        let needed = header.block_size as usize;
        let cache = Cache::new(buffer(&header), needed, header.block_count);
        let reader = Self {
            source,
            cache: cache.ok_or(Error::CacheTooSmall { needed })?,
            header,
            fingerprint,
            offset_bits: format::offset_bits(header.block_size),
            stats: Stats::default(),
        };
        Ok((reader, header))
    }

    /// A checked block, without its trailer.
    #[inline]
    pub fn block(&mut self, block: u32) -> Result<&[u8], Error<S::Error>> {
        self.cache.get(block, |bytes| {
            if block >= self.header.block_count {
                return Err(Error::Damaged { block });
            }
            self.stats.block_reads += 1;
            let offset = u64::from(block) * u64::from(self.header.block_size);
            self.source.read_block(offset, bytes).map_err(Error::Read)?;
            let intact = format::is_intact(bytes, block, self.fingerprint);
            intact.then_some(()).ok_or(Error::Damaged { block })
        })
    }

    pub fn damaged(&self, address: u32) -> Error<S::Error> {
        let block = address >> self.offset_bits;
        Error::Damaged { block }
    }

    /// The bytes from `address` to the end of its block, of which there is at least one.
    #[inline]
    fn bytes_at(&mut self, address: u32) -> Result<&[u8], Error<S::Error>> {
        let block = address >> self.offset_bits;
        let offset = address - (block << self.offset_bits);
        let bytes = self.block(block)?.get(offset as usize..);
        let bytes = bytes.filter(|bytes| !bytes.is_empty());
        bytes.ok_or(Error::Damaged { block })
    }

    /// Shows `inspect` the records of a state until it returns true. This counts as one access.
    #[inline]
    pub fn records(
        &mut self,
        mut address: u32,
        mut inspect: impl FnMut(&Record) -> bool,
    ) -> Result<(), Error<S::Error>> {
        let (header, reads_before) = (self.header, self.stats.block_reads);
        for _ in 0..MOST_RECORDS {
            let Some(record) = Record::parse(self.bytes_at(address)?, address, &header) else {
                break;
            };
            match (inspect(&record), record.continuation) {
                (false, Some(continuation)) => address = continuation,
                _ => {
                    let hit = self.stats.block_reads == reads_before;
                    self.stats.hits += u64::from(hit);
                    self.stats.misses += u64::from(!hit);
                    return Ok(());
                }
            }
        }
        Err(self.damaged(address))
    }

    /// Visits a state, and takes the arc for `label` if there is one.
    #[inline]
    pub fn visit(&mut self, state: u32, label: Option<u8>) -> Result<Visit, Error<S::Error>> {
        let (mut accepted, mut next) = (None, None);
        self.records(state, |record| {
            accepted = accepted.or(record.accepted);
            let Some(label) = label else { return true };
            let index = record.labels.iter().position(|&other| other == label);
            next = index.and_then(|index| record.target(index));
            index.is_some()
        })?;
        Ok(Visit { accepted, next })
    }

    /// The state that `labels` lead to from `state`, which is not visited yet.
    #[inline]
    pub fn walk(
        &mut self,
        mut state: u32,
        labels: impl IntoIterator<Item = u8>,
    ) -> Result<Option<u32>, Error<S::Error>> {
        for label in labels {
            match self.visit(state, Some(label))?.next {
                Some(next) => state = next,
                None => return Ok(None),
            }
        }
        Ok(Some(state))
    }

    /// Reads the length of the value at `address`.
    pub fn value(&mut self, address: u32) -> Result<Value, Error<S::Error>> {
        let (mut start, mut prefix) = (address, 0u64);
        // Seven bits a byte, and five bytes hold the length of any value in a file of 4 GiB.
        for shift in [0, 7, 14, 21, 28] {
            let mut byte = [0];
            start = self.copy(start, &mut byte)?;
            prefix |= u64::from(byte[0] & 0x7F) << shift;
            if byte[0] < 0x80 && prefix >> 1 < self.header.file_len() {
                return Ok(Value {
                    len: usize::try_from(prefix >> 1).unwrap_or(usize::MAX),
                    is_last: prefix & 1 == 0,
                    start,
                });
            }
        }
        Err(self.damaged(address))
    }

    /// Fills `out` from `address` on, across blocks, and returns the address that follows.
    pub fn copy(&mut self, mut address: u32, mut out: &mut [u8]) -> Result<u32, Error<S::Error>> {
        // The addresses between the end of one block's contents and the start of the next.
        let gap = (1 << self.offset_bits) - (self.header.block_size - TRAILER_LEN as u32);
        while !out.is_empty() {
            let bytes = self.bytes_at(address)?;
            let (filled, rest) = out.split_at_mut(out.len().min(bytes.len()));
            filled.copy_from_slice(&bytes[..filled.len()]);
            let step = filled.len() as u32 + if filled.len() == bytes.len() { gap } else { 0 };
            (address, out) = (address.saturating_add(step), rest);
        }
        Ok(address)
    }
}
