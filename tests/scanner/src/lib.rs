//! Scanners, lexers and searches, and the examples of their pages.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/lexers.md")]
struct Lexers;

#[cfg(test)]
mod cases;
#[cfg(test)]
mod keywords;
#[cfg(test)]
mod lexers;
#[cfg(test)]
mod mistakes;
#[cfg(test)]
mod patterns;
#[cfg(test)]
mod resources;
#[cfg(test)]
mod search;
#[cfg(test)]
mod support;
#[cfg(test)]
mod tables;
