//! Files of the finite-state toolkits that cannot be read, and the commands that export them.

use crate::diagnostic::Diagnostic;

/// Formats by their first bytes: what each is, and the command that writes it as AT&T text.
const MARKS: [(&[u8], &str, &str); 5] = [
    (b"HFST\0", HFST.0, HFST.1),
    (b"LTTB\0\0\0", LTTOOLBOX.0, LTTOOLBOX.1),
    (b"##foma-net", FOMA.0, FOMA.1),
    (
        b"\xD6\xFD\xB2\x7E",
        "a binary machine of OpenFst",
        "fstprint FILE > machine.att",
    ),
    (
        b"KFST\0",
        "a binary machine of KFST",
        "python3 -c 'import kfst; print(kfst.FST.from_kfst_file(\"FILE\").to_att_code())' > machine.att",
    ),
];

const HFST: (&str, &str) = (
    "a binary machine of HFST",
    "hfst-fst2txt FILE > machine.att",
);
const LTTOOLBOX: (&str, &str) = (
    "a binary machine of lttoolbox",
    "lt-print FILE > machine.att",
);
const FOMA: (&str, &str) = (
    "a binary machine of foma",
    "foma -e 'load stack FILE' -e 'write att machine.att' -s",
);

/// An error with the command to run, if the file is a toolkit's binary machine or source.
pub fn refuse(name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    let marked = MARKS.iter().find(|(mark, ..)| bytes.starts_with(mark));
    let is_gzip = bytes.starts_with(b"\x1F\x8B");
    let (what, command) = match (marked, extension.to_ascii_lowercase().as_str()) {
        (Some(&(_, what, command)), _) => (what, command),
        // foma compresses what it saves, under any of these names.
        (_, "foma" | "fomabin" | "fomab" | "fst" | "bin") if is_gzip => FOMA,
        // Older versions of these two formats have no mark.
        (_, "hfst" | "hfstol" | "ohfst") => HFST,
        (_, "bin") if name.contains(".auto") => LTTOOLBOX,
        (_, "foma" | "xfst") => (
            "a script for foma",
            "foma -l FILE -e 'write att machine.att' -s",
        ),
        (_, "lexc") => (
            "a lexc grammar",
            "hfst-lexc FILE | hfst-fst2txt > machine.att",
        ),
        (_, "dix") => (
            "a dictionary for lttoolbox",
            "lt-comp lr FILE machine.bin && lt-print machine.bin > machine.att",
        ),
        _ => return Ok(()),
    };
    let command = command.replace("FILE", name);
    Err(Diagnostic::new(format!("`{name}` is {what}")).help(format!(
        "export it as AT&T text, and name that file instead: `{command}`"
    )))
}
