//! The file under construction.

use fst_runtime::paged::__support::{TRAILER_LEN, offset_bits};

/// The file has outgrown the width of its addresses.
pub struct AddressOverflow;

pub struct Blocks {
    pub block_size: usize,
    /// The bytes of a block before its trailer.
    pub capacity: usize,
    pub address_width: usize,
    pub offset_bits: u32,
    bytes: Vec<u8>,
}

impl Blocks {
    /// A file of one block, which is the header's.
    pub fn new(block_size: usize, address_width: usize) -> Self {
        Self {
            block_size,
            capacity: block_size - TRAILER_LEN,
            address_width,
            offset_bits: offset_bits(block_size as u32),
            bytes: vec![0; block_size],
        }
    }

    pub fn count(&self) -> u32 {
        (self.bytes.len() / self.block_size) as u32
    }

    /// Appends an empty block, and returns its address.
    pub fn add(&mut self) -> Result<u32, AddressOverflow> {
        let address = u64::from(self.count()) << self.offset_bits;
        if address >> (8 * self.address_width) != 0 {
            return Err(AddressOverflow);
        }
        self.bytes.extend_from_slice(&vec![0; self.block_size]);
        Ok(address as u32)
    }

    /// `bytes` must end within the block.
    pub fn put(&mut self, address: u32, bytes: &[u8]) {
        let block = address >> self.offset_bits;
        let offset = address - (block << self.offset_bits);
        let start = block as usize * self.block_size + offset as usize;
        self.bytes[start..start + bytes.len()].copy_from_slice(bytes);
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }
}
