//! An import as it is, with its symbols, weights and flags.

use fst_automata::flat::{Edge, NONE};
use fst_automata::relation::{Draft, Effect, FIRST_SYMBOL, NO_INPUT, OTHER_BYTE, OTHER_CHARACTER};
use fst_base::diagnostic::Diagnostic;

use super::Import;
use crate::syntax::att::symbols::Label;
use crate::syntax::att::weight::INFINITE;

impl Import {
    pub fn draft(self) -> Result<Draft, Diagnostic> {
        let mut draft = Draft::default();
        draft.features = self.reading.flags.feature_count() as u16;
        draft.joins_marks = self.reading.joins_marks();
        draft.is_on_characters = true;
        for &id in &self.alphabet.symbols {
            let text = self.symbols.text(id);
            draft.is_on_characters &= str::from_utf8(text).is_ok();
            draft.spellings.push((text.to_vec(), FIRST_SYMBOL + id));
        }
        let mut texts = vec![0; self.symbols.len()];
        for label in &self.reading.labels[1 - self.reading.input_side] {
            if let Some(Label::Text(id)) = *label {
                let text = self.symbols.text(id);
                texts[id as usize] = draft.text(text);
                if self.symbols.is_long(id) {
                    draft.tags.push((text.to_vec(), 1));
                }
            }
        }
        let inputs = &self.reading.labels[self.reading.input_side];
        let reads_any =
            inputs.contains(&Some(Label::Unknown)) || inputs.contains(&Some(Label::Identity));
        draft.is_on_characters &= !inputs.contains(&Some(Label::OtherByte));
        draft.is_on_characters |= reads_any || draft.joins_marks;
        for node in &self.graph.nodes {
            for edge in &node.edges {
                let mut effect = Effect {
                    copies: false,
                    flag: None,
                    weight: edge.weight,
                    text: 0,
                };
                match edge.output {
                    Label::Text(id) => effect.text = texts[id as usize],
                    Label::Identity => effect.copies = true,
                    Label::Unknown => return Err(self.unknown_output(edge.row)),
                    _ => {}
                }
                let input = match edge.input {
                    Label::Text(id) => FIRST_SYMBOL + id,
                    Label::Unknown => OTHER_CHARACTER,
                    Label::OtherByte => OTHER_BYTE,
                    Label::Flag(id) => {
                        effect.flag = Some(self.reading.flags.get(id));
                        NO_INPUT
                    }
                    _ => NO_INPUT,
                };
                let label = draft.label(input, effect);
                draft
                    .graph
                    .edges
                    .push(Edge::new(label, label, 0, edge.target));
            }
            let end = if node.end == INFINITE {
                NONE
            } else {
                draft.end(node.end)
            };
            draft.graph.push_state(&[], end);
        }
        Ok(draft)
    }
}
