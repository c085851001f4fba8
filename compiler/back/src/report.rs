//! The facts about a planned machine.

use proc_macro2::TokenStream;

#[derive(Clone, Debug, Default)]
pub struct Report {
    /// The machine's shape in a few words, such as "double array" or "bimachine".
    pub layout: String,
    /// The nodes, each before its parts. Empty for a kind of static that has no tree.
    pub tree: Vec<TreeLine>,
    pub passes: Vec<Pass>,
    /// The cost model's estimate of the machine code.
    pub code_bytes: usize,
    pub table_bytes: usize,
    /// The cost model's estimate, in cycles for each `cost_unit`.
    pub expected_cycles: f64,
    /// "byte" or "look-up".
    pub cost_unit: &'static str,
}

/// A node of a machine.
#[derive(Clone, Debug)]
pub struct TreeLine {
    pub depth: usize,
    pub text: String,
    /// What each form that was considered would cost, or why it declined.
    pub notes: Vec<String>,
}

/// One automaton that runs over the input.
#[derive(Clone, Debug, Default)]
pub struct Pass {
    pub name: String,
    pub state_count: usize,
    pub arc_count: usize,
    /// How many states have each format.
    pub formats: Vec<(&'static str, usize)>,
    /// The busiest states, as many as were asked for, busiest first.
    pub states: Vec<State>,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub number: u32,
    pub is_start: bool,
    pub accepting: bool,
    /// This state's share of all visits.
    pub traffic: f64,
    pub format: &'static str,
    pub arcs: Vec<Arc>,
    /// The search, for a state that is code.
    pub search: Option<SearchStep>,
    /// The code, for a state that has some.
    pub code: Option<TokenStream>,
}

#[derive(Clone, Debug, Default)]
pub struct Arc {
    pub input: String,
    pub output: String,
    pub target: u32,
    /// This arc's share of all visits.
    pub traffic: f64,
}

/// A test in a state's search, with the tests or outcomes below it.
#[derive(Clone, Debug, Default)]
pub struct SearchStep {
    pub text: String,
    /// The share of the state's visits that come this far.
    pub probability: f64,
    /// Expected cycles for each visit to the state, and bytes of code, from here down.
    pub cycles: f64,
    pub bytes: f64,
    pub below: Vec<SearchStep>,
}

impl Pass {
    pub fn most_traffic(&self) -> f64 {
        self.states
            .iter()
            .map(|state| state.traffic)
            .fold(0.0, f64::max)
    }
}

impl Arc {
    pub fn label(&self) -> String {
        match self.output.as_str() {
            "" => self.input.clone(),
            output => format!("{} → {output}", self.input),
        }
    }
}
