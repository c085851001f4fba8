use std::{fs, process::Command};

use fst_base::options::SearchMethod;
use quote::{ToTokens, format_ident};

use super::*;
use crate::plan::search;
use crate::plan::search::Segment;
use crate::plan::search::tests::{random_segments, random_weights};

/// A function `fn(u8) -> u32` around a search, and its answer for each outcome.
struct Style {
    outcome: fn(u32) -> Code,
    /// Outcomes are counted modulo this, since no two may have the same code.
    distinct: u32,
    body: fn(TokenStream) -> TokenStream,
    answer: fn(u32) -> u32,
}

fn value(outcome: u32) -> TokenStream {
    number(outcome as usize + 2)
}

fn long_statements(outcome: u32) -> Code {
    let value = value(outcome);
    let statements =
        quote!(let kept = std::hint::black_box(#value); answer = std::hint::black_box(kept););
    Code::nothing().after(&statements)
}

const STYLES: [Style; 6] = [
    Style {
        outcome: |outcome| Code::value(value(outcome)).short(true),
        distinct: 4,
        body: |search| search,
        answer: |outcome| outcome + 2,
    },
    Style {
        outcome: |outcome| Code::truth(outcome == 1).short(true),
        distinct: 2,
        body: |search| quote!(let found = { #search }; u32::from(found)),
        answer: |outcome| outcome,
    },
    Style {
        outcome: |outcome| Code::result(value(outcome), outcome % 2 == 0).short(true),
        distinct: u32::MAX,
        body: |search| quote!(let answer: u32 = { #search }; std::hint::black_box(answer)),
        answer: |outcome| outcome + 2,
    },
    Style {
        outcome: long_statements,
        distinct: u32::MAX,
        body: |search| quote!(let answer; { #search } answer),
        answer: |outcome| outcome + 2,
    },
    Style {
        outcome: |outcome| match outcome {
            0 => Code::nothing().short(true),
            _ => long_statements(outcome),
        },
        distinct: 3,
        body: |search| quote!(let mut answer = 0; { #search } answer += 0; answer),
        answer: |outcome| if outcome == 0 { 0 } else { outcome + 2 },
    },
    Style {
        outcome: |outcome| match (outcome % 2, long_statements(outcome)) {
            (0, statements) => Code::result(quote!(answer), true).after(&quote!(#statements)),
            (_, statements) => statements,
        },
        distinct: u32::MAX,
        body: |search| quote!(let mut answer = 0; for _ in 0..2 { { #search } answer += 100; } answer),
        answer: |outcome| outcome + 2 + outcome % 2 * 100,
    },
];

fn segments_at(lasts: &[u8], outcomes: u32) -> Vec<Segment> {
    let segment = |(&last, index)| Segment {
        last,
        outcome: index % outcomes,
        probability: 1.0,
    };
    lasts.iter().zip(0..).map(segment).collect()
}

/// A program that runs searches of every shape on every byte.
fn program() -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut states = vec![
        segments_at(&[0, 254, 255], 3),
        segments_at(&[1, 7, 253, 255], 3),
        segments_at(b"/9@Z`z\xff", 3),
        segments_at(b"/9@Z`z\xff", 7),
    ];
    states.extend((0..60).map(|round| random_segments(&mut random, 3 + round % 18)));
    // Otherwise a style's function could be constant, or always leave early.
    states.retain(|segments| (0..3).all(|wanted| segments.iter().any(|s| s.outcome == wanted)));
    let methods = [
        SearchMethod::Optimal,
        SearchMethod::PlainMatch,
        SearchMethod::Linear,
    ];
    let (mut functions, mut checks) = (Vec::new(), Vec::new());
    for (state, segments) in states.iter().enumerate() {
        let method = methods[(state % 5).saturating_sub(2)];
        let weights = random_weights(&mut random);
        for style in &STYLES {
            let mut segments = segments.clone();
            segments
                .iter_mut()
                .for_each(|it| it.outcome %= style.distinct);
            let search = search::best(&segments, weights, method);
            let answer = |byte| {
                let segment = segments.iter().find(|segment| byte <= segment.last);
                (style.answer)(segment.unwrap().outcome) as u8
            };
            let answers = Vec::from_iter((0..=255).map(answer));
            let name = format_ident!("search_{}", functions.len());
            let body = (style.body)(tree(&search, &quote!(byte), style.outcome).to_token_stream());
            functions.push(quote!(fn #name(byte: u8) -> u32 { #body }));
            let answers = Literal::byte_string(&answers);
            checks.push(quote!((#name, #answers)));
        }
    }
    prettyplease::unparse(&syn::parse_quote! {
        #![deny(warnings, clippy::pedantic)]
        #![allow(clippy::too_many_lines)]
        mod rt { #[cold] pub fn cold_path() {} }
        #(#functions)*
        type Check = (fn(u8) -> u32, &'static [u8; 256]);
        const CHECKS: &[Check] = &[#(#checks),*];
        fn main() {
            for (index, (search, answers)) in CHECKS.iter().enumerate() {
                for (byte, &answer) in (0..=255).zip(*answers) {
                    assert_eq!(search(byte), u32::from(answer), "search {index}, byte {byte}");
                }
            }
        }
    })
}

fn build_and_run(compiler: &str) {
    let folder = tempfile::tempdir().unwrap();
    let (source, binary) = (folder.path().join("main.rs"), folder.path().join("main"));
    fs::write(&source, program()).unwrap();
    let mut build = Command::new(compiler);
    build
        .arg("--edition=2021")
        .arg(&source)
        .arg("-o")
        .arg(&binary);
    for mut command in [build, Command::new(binary)] {
        let output = command.output().unwrap();
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}

#[test]
fn searches_compile_and_find_every_outcome() {
    build_and_run("rustc");
}

#[test]
#[ignore = "needs clippy"]
fn searches_satisfy_pedantic_clippy() {
    build_and_run("clippy-driver");
}

#[test]
fn a_long_outcome_is_written_once() {
    let mut random = fastrand::Rng::with_seed(2);
    for count in 3..30 {
        let segments = random_segments(&mut random, count);
        let search = search::best(
            &segments,
            random_weights(&mut random),
            SearchMethod::Optimal,
        );
        let code = tree(&search, &quote!(byte), long_statements)
            .to_token_stream()
            .to_string();
        for segment in segments {
            let outcome = long_statements(segment.outcome)
                .to_token_stream()
                .to_string();
            assert_eq!(code.matches(&outcome).count(), 1, "{code}");
        }
    }
}
