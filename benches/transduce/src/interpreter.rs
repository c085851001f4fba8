//! The thesis's baseline: the same minimal machine, with its transitions in a hash table.

use std::ops::Range;

use rustc_hash::FxHashMap;

/// Stands for a byte at the end of the input.
const END: u32 = 256;

#[derive(Default)]
pub struct Interpreter {
    /// From a state and a byte to the target and the place of the output.
    transitions: FxHashMap<(u32, u32), (u32, Range<u32>)>,
    outputs: Vec<u8>,
}

impl Interpreter {
    /// Reads what the build script listed.
    pub fn new(listing: &str) -> Self {
        let mut machine = Self::default();
        for line in listing.lines() {
            let mut numbers = line.split(' ').map(|number| number.parse::<u32>().unwrap());
            let [state, byte, target] = [(); 3].map(|()| numbers.next().unwrap());
            let start = machine.outputs.len() as u32;
            machine.outputs.extend(numbers.map(|byte| byte as u8));
            let output = start..machine.outputs.len() as u32;
            machine.transitions.insert((state, byte), (target, output));
        }
        machine
    }

    pub fn apply_into(&self, input: &str, output: &mut Vec<u8>) {
        let mut state = 0;
        for symbol in input.bytes().map(u32::from).chain([END]) {
            let (target, place) = &self.transitions[&(state, symbol)];
            for &byte in &self.outputs[place.start as usize..place.end as usize] {
                output.push(byte);
            }
            state = *target;
        }
    }
}
