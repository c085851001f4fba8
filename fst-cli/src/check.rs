//! `fstc check`.

use fst_build::__private::RustFile;

use crate::{failure::Result, source::Source, streams::print};

#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    source: Source,
}

impl Check {
    pub fn execute(self) -> Result {
        let names = match self.source.paged()? {
            Some(dictionary) => {
                let verified = dictionary.verify();
                verified.map_err(|cause| self.source.unreadable(cause))?;
                vec![self.source.file.display().to_string()]
            }
            None => {
                let statics = self.source.plan_all()?;
                RustFile::new(&statics, Some("tables"))?;
                statics.iter().map(|planned| planned.name()).collect()
            }
        };
        print(format!("ok: {}\n", names.join(", ")).as_bytes())
    }
}
