//! Relations and AT&T imports, end to end.

mod cases;
mod compiled;
mod grammars;
mod limits;
mod loading;
mod model;
mod random;
