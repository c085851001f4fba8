//! Finding the affixes whose conditions a word meets.
//!
//! Polish has classes of hundreds of affixes, and 300,000 stems. So each class gets a tree that is
//! read from the edge of the word inwards, and grows only where some word goes.

/// Which end of a word.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Front,
    Back,
}

/// What one character may be: one of `listed`, or if `negated` any other.
struct Test {
    listed: Vec<char>,
    negated: bool,
}

/// What the characters of a word must be, from its edge inwards.
pub struct Condition {
    tests: Vec<Test>,
    /// The characters that the affix takes away, which the word must have too.
    stripped: Vec<char>,
}

impl Condition {
    /// Reads a pattern such as `[^aeiou]y`, or gives `None` if a bracket is never closed.
    pub fn new(pattern: &str, strip: &str, end: End) -> Option<Self> {
        let (mut tests, mut rest) = (Vec::new(), pattern);
        // A lone dot means no condition, and so also holds for a word that is stripped to nothing.
        while let Some(first) = rest.chars().next().filter(|_| pattern != ".") {
            let (mut listed, mut negated);
            (listed, rest) = rest.split_at(first.len_utf8());
            negated = first == '.';
            if first == '[' {
                (listed, rest) = rest.split_once(']')?;
                negated = listed.starts_with('^');
            }
            let listed = listed[usize::from(negated)..].chars().collect();
            tests.push(Test { listed, negated });
        }
        let mut stripped: Vec<char> = strip.chars().collect();
        if end == End::Back {
            tests.reverse();
            stripped.reverse();
        }
        Some(Self { tests, stripped })
    }

    fn len(&self) -> usize {
        self.tests.len().max(self.stripped.len())
    }

    fn allows(&self, depth: usize, character: char) -> bool {
        let test = self.tests.get(depth);
        test.is_none_or(|test| test.listed.contains(&character) != test.negated)
            && self.stripped.get(depth).is_none_or(|&c| c == character)
    }
}

/// Stands for the words that have the same first few characters, counted from their edge.
#[derive(Default)]
struct Node {
    /// The affixes whose conditions end here, and hold.
    met: Vec<usize>,
    /// Those whose conditions hold so far, and go on.
    open: Vec<usize>,
    children: Vec<(char, usize)>,
}

/// The trees of all classes. Affixes are known by the order in which they were added.
#[derive(Default)]
pub struct Matcher {
    conditions: Vec<Condition>,
    nodes: Vec<Node>,
    /// How many conditions were tried on a character.
    pub work: usize,
}

impl Matcher {
    /// The root of a class's tree is the node with its number, so this comes before any search.
    pub fn add(&mut self, class: usize, condition: Condition) {
        if self.nodes.len() <= class {
            self.nodes.resize_with(class + 1, Node::default);
        }
        let node = &mut self.nodes[class];
        match condition.len() {
            0 => node.met.push(self.conditions.len()),
            _ => node.open.push(self.conditions.len()),
        }
        self.conditions.push(condition);
    }

    /// Appends the affixes of a class that suit `word`.
    pub fn find(&mut self, class: usize, word: &str, end: End, found: &mut Vec<usize>) {
        let (mut at, mut depth, mut characters) = (class, 0, word.chars());
        loop {
            let node = &self.nodes.as_slice()[at];
            found.extend_from_slice(&node.met);
            let next = match end {
                _ if node.open.is_empty() => None,
                End::Front => characters.next(),
                End::Back => characters.next_back(),
            };
            let Some(character) = next else { return };
            at = self.child(at, depth, character);
            depth += 1;
        }
    }

    fn child(&mut self, parent: usize, depth: usize, character: char) -> usize {
        let Node { open, children, .. } = &self.nodes.as_slice()[parent];
        let (children, mut at) = (children.as_slice(), 0);
        while at < children.len() {
            if children[at].0 == character {
                return children[at].1;
            }
            at += 1;
        }
        self.work += open.len() + children.len();
        let mut child = Node::default();
        for &affix in open {
            let condition = &self.conditions[affix];
            match condition.allows(depth, character) {
                true if condition.len() == depth + 1 => child.met.push(affix),
                true => child.open.push(affix),
                false => {}
            }
        }
        let number = self.nodes.len();
        self.nodes.push(child);
        self.nodes[parent].children.push((character, number));
        number
    }
}
