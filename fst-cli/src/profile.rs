//! `fstc profile`.

use std::path::PathBuf;

use fst_build::__private::{Diagnostic, Options, Setting, corpus::Profiler};

use crate::{
    failure::Result,
    progress,
    streams::{Input, Output, STANDARD},
};

#[derive(clap::Args)]
pub struct Profile {
    /// Files of typical text, or profiles to add up; - is standard input
    #[arg(value_name = "CORPUS", default_value = STANDARD)]
    corpora: Vec<PathBuf>,
    #[command(flatten)]
    output: Output,
    /// The encoding of files that are not UTF-8, such as windows-1252
    #[arg(long)]
    encoding: Option<String>,
    /// Keep this many of the most frequent words
    #[arg(long, value_name = "COUNT", default_value_t = Profiler::DEFAULT_WORDS)]
    max_words: usize,
}

impl Profile {
    pub fn execute(self) -> Result {
        let mut options = Options::default();
        if let Some(encoding) = &self.encoding {
            Setting::new("encoding", [encoding.clone()]).apply(&mut options)?;
        }
        for path in &self.corpora {
            self.output.refuse_to_overwrite(path)?;
        }
        let mut profiler = Profiler::new(self.max_words);
        let bar = progress::bar(self.total_bytes());
        for path in &self.corpora {
            let Input { name, reader } = Input::open(path)?;
            bar.set_message(format!("reading {name}"));
            profiler.read(&name, bar.wrap_read(reader), options.encoding)?;
        }
        let corpus = profiler.finish();
        bar.finish_and_clear();
        if corpus.passages.texts.is_empty() {
            return Err(Diagnostic::new("the corpus is empty").into());
        }
        self.output.write(corpus.save().as_bytes())
    }

    fn total_bytes(&self) -> Option<u64> {
        let files = self.corpora.iter().map(|path| path.metadata().ok());
        files
            .map(|file| file.filter(|file| file.is_file()).map(|file| file.len()))
            .sum()
    }
}
