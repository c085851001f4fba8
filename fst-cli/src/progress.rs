//! Signs of life on standard error, drawn only if that is a terminal and erased afterwards.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// For reading `total` bytes, if it is known how many there are.
pub fn bar(total: Option<u64>) -> ProgressBar {
    match total {
        Some(total) => styled(
            ProgressBar::new(total),
            "{msg} [{wide_bar}] {bytes}/{total_bytes}, {eta} left",
        ),
        None => styled(ProgressBar::no_length(), "{spinner} {msg} {bytes}"),
    }
}

pub fn spinning<T>(doing: String, work: impl FnOnce() -> T) -> T {
    let spinner = styled(ProgressBar::new_spinner(), "{spinner} {msg} {elapsed}");
    spinner.set_message(doing);
    spinner.enable_steady_tick(Duration::from_millis(100));
    let result = work();
    spinner.finish_and_clear();
    result
}

fn styled(bar: ProgressBar, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    bar.with_style(style.progress_chars("=> "))
        .with_finish(ProgressFinish::AndClear)
}
