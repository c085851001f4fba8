//! What the back ends emit into.

use fst_base::collections::Interner;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::literals::number;

/// Tables up to this size stay in the Rust source even where they could have a file.
const INLINE_BYTES: usize = 512;

/// The code behind one static.
#[derive(Debug, Default)]
pub struct Generated {
    /// Items of the static's private module, which sees none of the user's names. In it, `Machine`
    /// is the zero-sized type, and `rt` is the runtime's support module for this kind of static.
    pub module: TokenStream,
    /// Items in the user's scope, inside `const _`, for whatever names the user's types and
    /// constants. Any name may be shadowed here, so paths start at `::core` or come from [`Target`].
    pub user_scope: TokenStream,
}

pub struct Target {
    /// The path of `Machine` in the user's scope.
    pub machine: TokenStream,
    /// The path of `rt` in the user's scope.
    pub support: TokenStream,
    /// The path of the runtime's hidden module in the user's scope.
    hidden: TokenStream,
    /// The items that [`table`](Self::table) has declared.
    tables: TokenStream,
    table_names: Vec<String>,
    /// The contents of those in `tables` that may be shared, and the name of each.
    declared: (Interner<u8>, Vec<Ident>),
    /// What the names of table files start with, or `None` to write tables as byte strings.
    file_stem: Option<String>,
    /// The size of all the tables so far.
    pub table_bytes: usize,
    files: Vec<(String, Vec<u8>)>,
}

impl Target {
    pub fn new(
        machine: TokenStream,
        hidden: TokenStream,
        support: &TokenStream,
        file_stem: Option<String>,
    ) -> Self {
        Self {
            machine,
            support: quote!(#hidden::#support),
            hidden,
            tables: TokenStream::new(),
            table_names: Vec::new(),
            declared: Default::default(),
            table_bytes: 0,
            file_stem,
            files: Vec::new(),
        }
    }

    /// The user's type, with `'static` for each lifetime that it leaves out.
    pub fn static_type(&self, ty: &TokenStream) -> TokenStream {
        let hidden = &self.hidden;
        quote!(<fn(&()) -> #ty as #hidden::Returns>::Output)
    }

    /// Declares a table at the end of the static's module, and returns a reference to it, of
    /// type `&'static [u8; N]`. A name that is taken gets a number.
    pub fn table(&mut self, name: &str, table: &[u8]) -> TokenStream {
        if table.is_empty() {
            return quote!(b"");
        }
        // Nodes with the same classes of characters have the same tables for them.
        let is_shared = name.starts_with("CLASS_");
        if is_shared
            && let Some(known) = self.declared.1.get(self.declared.0.intern(table) as usize)
        {
            return quote!(&#known);
        }
        let earlier = self
            .table_names
            .iter()
            .filter(|taken| *taken == name)
            .count();
        self.table_names.push(name.into());
        let name = match earlier {
            0 => format_ident!("{name}"),
            _ => format_ident!("{name}_{}", earlier + 1),
        };
        self.declared.1.extend(is_shared.then(|| name.clone()));
        let (len, bytes) = (number(table.len()), self.bytes(table));
        self.tables
            .extend(quote!(static #name: [u8; #len] = *#bytes;));
        quote!(&#name)
    }

    /// The declarations of those tables.
    pub fn take_tables(&mut self) -> TokenStream {
        self.declared = Default::default();
        std::mem::take(&mut self.tables)
    }

    /// A constant expression of type `&'static [u8; N]`, of a few tokens whatever `N` is.
    pub fn bytes(&mut self, table: &[u8]) -> TokenStream {
        match self.file_for(table) {
            Some(name) => quote!(::core::include_bytes!(#name)),
            None => Literal::byte_string(table).into_token_stream(),
        }
    }

    /// As [`bytes`](Self::bytes), of type `&'static str`.
    pub fn text(&mut self, text: &str) -> TokenStream {
        match self.file_for(text.as_bytes()) {
            Some(name) => quote!(::core::include_str!(#name)),
            None => quote!(#text),
        }
    }

    fn file_for(&mut self, contents: &[u8]) -> Option<String> {
        self.table_bytes += contents.len();
        let stem = self
            .file_stem
            .as_ref()
            .filter(|_| contents.len() > INLINE_BYTES)?;
        let name = format!("{stem}.{}.bin", self.files.len());
        self.files.push((name.clone(), contents.to_vec()));
        Some(name)
    }

    /// The files that belong beside the Rust source.
    pub fn into_files(self) -> Vec<(String, Vec<u8>)> {
        self.files
    }
}
