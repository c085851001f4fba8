//! Rewrites `docs/performance.md` below its marker, and its figures, from `benches/results`.

mod figures;

use std::{
    error::Error,
    fmt::Write,
    fs,
    path::{Path, PathBuf},
};

use harness::{Table, figure};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const MARKER: &str = "<!-- benches/run writes everything below this line. -->\n";
/// From here up, a ratio is shown as 1.00.
const TIE: f64 = 0.995;
/// The headings in order, each for the suites whose names start so. Any other suite comes last.
const SECTIONS: [(&str, &str); 7] = [
    ("lookup", "Dictionaries"),
    ("rules", "Rule sets, lexers and search"),
    ("transduce", "Transducers"),
    ("relations", "Relations"),
    ("paged", "Paging"),
    ("build-cost", "Build cost"),
    ("calibrate", "The cost model's constants"),
];

struct Suite {
    name: String,
    /// The date, the processor, the compiler and the peers, one a line.
    setting: String,
    /// By id, in the suite's order.
    tables: Vec<(String, Table)>,
}

impl Suite {
    fn read(folder: &Path) -> Result<Self> {
        let mut tables = Vec::new();
        for path in entries(folder)? {
            if path.extension().is_some_and(|extension| extension == "tsv") {
                let table = Table::from_tsv(&fs::read_to_string(&path)?);
                tables.push((
                    stem(&path),
                    table.ok_or(format!("{} is malformed", path.display()))?,
                ));
            }
        }
        tables.sort_by_key(|(_, table)| table.position);
        let setting = fs::read_to_string(folder.join("setting.txt"))?;
        Ok(Self {
            name: stem(folder),
            setting,
            tables,
        })
    }

    fn section(&self) -> (usize, &str) {
        let known = SECTIONS
            .iter()
            .position(|(start, _)| self.name.starts_with(start));
        known.map_or((SECTIONS.len(), &self.name), |index| {
            (index, SECTIONS[index].1)
        })
    }
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut paths = entries
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}

/// The first of our rows in a race, against the fastest row that is not ours.
struct Duel<'a> {
    title: &'a str,
    ours: &'a str,
    peer: &'a str,
    speedup: f64,
}

impl<'a> Duel<'a> {
    fn of(table: &'a Table) -> Option<Self> {
        let (ours, peers): (Vec<_>, Vec<_>) = table
            .times
            .iter()
            .partition(|(name, _)| name.starts_with("ours"));
        let (ours, peer) = (
            &ours.first()?.0,
            &peers.iter().min_by(|a, b| a.1.total_cmp(&b.1))?.0,
        );
        Some(Self {
            title: &table.title,
            ours,
            peer,
            speedup: table.speedup(ours, peer),
        })
    }
}

fn link(title: &str) -> String {
    let kept = title
        .chars()
        .filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    let anchor = kept.collect::<String>().to_lowercase().replace(' ', "-");
    format!("[{title}](#{anchor})")
}

fn summary(tables: &[&Table], docs: &Path, page: &mut String) -> Result<()> {
    writeln!(page, "\n## Summary\n")?;
    let with_targets = tables.iter().filter(|table| !table.targets.is_empty());
    let duels: Vec<_> = with_targets.filter_map(|table| Duel::of(table)).collect();
    if !duels.is_empty() {
        figures::speedups(&duels, &docs.join("figures/speedups.svg"))?;
        writeln!(
            page,
            "![Our speed as a multiple of the fastest peer's](figures/speedups.svg)\n"
        )?;
    }
    let all_duels = tables.iter().filter_map(|table| Duel::of(table));
    for duel in all_duels.filter(|duel| duel.speedup < TIE) {
        let Duel { ours, peer, .. } = duel;
        writeln!(
            page,
            "- We lose in {}: {ours} has {} times the speed of {peer}.",
            link(duel.title),
            figure(duel.speedup)
        )?;
    }
    page.truncate(page.trim_end().len() + 1);
    Ok(())
}

fn details(suites: &[Suite], docs: &Path, page: &mut String) -> Result<()> {
    for section in suites.chunk_by(|a, b| a.section() == b.section()) {
        writeln!(page, "\n## {}", section[0].section().1)?;
        for suite in section {
            for (id, table) in &suite.tables {
                write!(page, "\n{table}")?;
                if let Some(axes) = &table.axes {
                    let file = format!("figures/{}-{id}.svg", suite.name);
                    figures::curves(table, axes, &docs.join(&file))?;
                    writeln!(page, "\n![{}]({file})", table.title)?;
                }
            }
        }
    }
    writeln!(
        page,
        "\n## Setting\n\n| command | date | processor | compiler | crates |\n| --- | --- | --- | --- | --- |"
    )?;
    for Suite { name, setting, .. } in suites {
        let cells: Vec<_> = setting.lines().collect();
        writeln!(page, "| `benches/run {name}` | {} |", cells.join(" | "))?;
    }
    Ok(())
}

fn main() -> Result<()> {
    let benches = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let docs = benches.join("../docs");
    let folders = entries(&benches.join("results"))?;
    let mut suites = folders
        .iter()
        .map(|folder| Suite::read(folder))
        .collect::<Result<Vec<_>>>()?;
    suites.sort_by_key(|suite| suite.section().0);

    let old = fs::read_to_string(docs.join("performance.md"))?;
    let (introduction, _) = old
        .split_once(MARKER)
        .ok_or("docs/performance.md has lost its marker")?;
    let mut page = [introduction, MARKER].concat();
    fs::create_dir_all(docs.join("figures"))?;
    let tables = suites.iter().flat_map(|suite| &suite.tables);
    summary(
        &tables.map(|(_, table)| table).collect::<Vec<_>>(),
        &docs,
        &mut page,
    )?;
    details(&suites, &docs, &mut page)?;
    Ok(fs::write(docs.join("performance.md"), page)?)
}
