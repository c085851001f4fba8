//! INR grammars and AT&T machines, end to end.

mod cases;
mod export;
mod generated;
mod machine;
mod peers;
mod thesis;
