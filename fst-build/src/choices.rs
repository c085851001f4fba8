//! The values of options, as build scripts name them.
//!
//! These may grow, so they are `non_exhaustive`. The compiler's stages match on twins that are not,
//! so that rustc points at every place that a new variant concerns.

macro_rules! choices {
    ($($(#[$about:meta])* pub enum $name:ident { $($(#[$meaning:meta])* $variant:ident,)* })*) => {$(
        $(#[$about])*
        #[non_exhaustive]
        pub enum $name { $($(#[$meaning])* $variant,)* }

        impl $name {
            pub(crate) fn twin(self) -> fst_base::options::$name {
                match self { $(Self::$variant => fst_base::options::$name::$variant,)* }
            }
        }
    )*};
}

choices! {
    /// Whether states become Rust code or tables.
    ///
    /// ```
    /// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
    /// fst_build::Set::new("WORDS").file("words.txt").strategy(fst_build::Strategy::Table).compile()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub enum Strategy {
        /// Chooses for each state.
        #[default]
        Auto,
        /// Emits every state as Rust, and refuses a machine too large for that.
        Code,
        /// Emits every state as a table.
        Table,
    }

    /// How time weighs against space.
    ///
    /// ```
    /// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
    /// fst_build::Set::new("WORDS").file("words.txt").optimize(fst_build::Optimize::Size).compile()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub enum Optimize {
        /// The fastest machine, even if it is several times larger.
        Speed,
        /// Spends space where the traffic is.
        #[default]
        Balanced,
        /// The smallest machine.
        Size,
    }

    /// How a dictionary state with many outgoing characters finds the next one.
    ///
    /// ```
    /// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
    /// fst_build::Set::new("WORDS").file("words.txt").state_format(fst_build::StateFormat::Hash).compile()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub enum StateFormat {
        /// Whichever the cost model prices lowest.
        #[default]
        Auto,
        /// Linear search, most frequent first.
        List,
        /// Binary search.
        Binary,
        /// A perfect hash.
        Hash,
        /// A table indexed by the input.
        Direct,
    }

    /// The program that wrote an AT&T file.
    ///
    /// ```
    /// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
    /// fst_build::Transducer::new("T").file("english.att").dialect(fst_build::Dialect::Foma).compile()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Dialect {
        /// foma's `write att`.
        Foma,
        /// `hfst-fst2txt`.
        Hfst,
        /// OpenFst's `fstprint`.
        OpenFst,
        /// lttoolbox's `lt-print`.
        Lttoolbox,
    }

    /// What the labels of an OpenFst machine in AT&T form stand for.
    ///
    /// ```
    /// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
    /// fst_build::Transducer::new("T").file("english.att").labels(fst_build::Labels::Names).compile()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Labels {
        /// A label is the symbol's text.
        Names,
        /// A label is the symbol's number in the symbol table or, without one, a code point.
        Numbers,
        /// A label is the value of a byte.
        Bytes,
    }
}
