//! The options of word lists and tables.

/// How to read TSV and CSV files.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableOptions {
    pub key_column: Option<Column>,
    /// Several are joined by tabs.
    pub value_columns: Vec<Column>,
    /// The first row names the columns. Choosing a column by name implies it.
    pub header: bool,
    pub delimiter: Option<u8>,
    /// Starts a comment, which runs to the end of its line.
    pub comment: Option<String>,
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
    Name(String),
}
