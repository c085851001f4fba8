//! The options of word lists and tables.

/// How to read word lists and tables.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableOptions {
    pub key_column: Option<Column>,
    /// Several are joined into one value.
    pub value_columns: Vec<Column>,
    /// The first row names the columns. Choosing a column by name implies it.
    pub header: bool,
    pub delimiter: Option<Delimiter>,
    /// Each starts a comment, which runs to the end of its line. None is empty.
    pub comment: Vec<String>,
    /// How many lines at the top of the file are passed over.
    pub skip_lines: usize,
    /// Rows may differ in their number of cells.
    pub ragged: bool,
    /// The spaces around a cell belong to it.
    pub keep_spaces: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    /// Counted from 1.
    Number(usize),
    /// This one and all that follow, each cell as a key or a value of its own. Written `2..`.
    From(usize),
    Name(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Byte(u8),
    /// More than one byte, such as `->`.
    Signs(String),
    /// Any run of spaces and tabs.
    Whitespace,
}
