//! `fstc check`.

use fst_build::__private::RustFile;

use crate::{explain, failure::Result, source::Source, streams::print};

#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    source: Source,
}

impl Check {
    pub fn execute(self) -> Result {
        let mut details = String::new();
        let names = match self.source.paged()? {
            Some(dictionary) => {
                let verified = dictionary.verify();
                verified.map_err(|cause| self.source.unreadable(cause))?;
                vec![self.source.file.display().to_string()]
            }
            None => {
                let statics = self.source.plan_all()?;
                RustFile::new(&statics, Some("tables"));
                for planned in &statics {
                    if let Some(keys) = explain::keys(planned) {
                        details += &format!("{}: {keys}\n", planned.name());
                    }
                }
                statics.iter().map(|planned| planned.name()).collect()
            }
        };
        print(format!("ok: {}\n{details}", names.join(", ")).as_bytes())
    }
}
