//! Each line by itself.

use super::buffer::Buffer;
use super::cursor::{Cursor, Halt, Input};
use super::dense::{Dense, layout::AFTER_RETURN};
use super::lanes::Lanes;
use super::machine::{Automaton, Machine};
use super::sink::Sink;
use super::tree::Node;
use super::{Rejected, engine, pass};

pub fn run<N: Node>(
    machine: &impl Machine,
    root: N,
    input: &[u8],
    output: &mut Buffer<'_>,
) -> Result<(), Rejected> {
    let mut from = 0;
    if const { N::MAY_BE_ONE_PASS }
        && let Some(only) = root.one_pass()
    {
        from = without_search(&only, input, output).map_err(|halt| Rejected::at(halt.offset))?;
    }
    while from < input.len() {
        let (text_end, line_end) = line_end(input, from);
        let line = &input[from..text_end];
        root.run(line, output).map_err(|halt| {
            Rejected::at(from + engine::rejection(machine.domain(), line, halt).offset())
        })?;
        write_line_end(&input[text_end..line_end], output);
        from = line_end;
    }
    Ok(())
}

/// Runs the lines whose ends the automaton finds by itself, and returns their length.
#[inline]
fn without_search(
    automaton: &impl Automaton,
    input: &[u8],
    output: &mut Buffer<'_>,
) -> Result<usize, Halt> {
    let only = automaton.pass();
    if only.restarts_at_line_ends {
        return pass::whole(automaton, Input::new(input), output).map(|()| input.len());
    }
    if let Some(dense) = &only.dense
        && only.start < dense.states
        && only.bulk.is_none()
        && let Some(last_end) = memchr::memrchr(b'\n', input)
    {
        Cursor::over(Input::new(&input[..=last_end]), output, |cursor| {
            through_table(automaton, dense, cursor)
        })?;
        return Ok(last_end + 1);
    }
    Ok(0)
}

/// Where the text of the line around `from` ends, and where the next line starts.
#[inline]
fn line_end(input: &[u8], from: usize) -> (usize, usize) {
    let Some(len) = memchr::memchr(b'\n', &input[from..]) else {
        return (input.len(), input.len());
    };
    let newline = from + len;
    let has_return = len > 0 && input[newline - 1] == b'\r';
    (newline - usize::from(has_return), newline + 1)
}

/// One or two stores are faster than a call to `memcpy`.
#[inline]
fn write_line_end(line_end: &[u8], output: &mut Buffer<'_>) {
    for &byte in line_end {
        output.write_block(&[byte], 1, None);
    }
}

/// Runs complete lines without looking for their ends, which are columns of the table.
fn through_table(
    automaton: &impl Automaton,
    dense: &Dense<'_>,
    cursor: &mut Cursor<'_, Buffer<'_>>,
) -> Result<(), Halt> {
    let only = automaton.pass();
    let before = cursor.sink.written();
    only.packed.write(only.initial, cursor)?;
    let initial_len = cursor.sink.written() - before;

    let mut lanes = Lanes::new(dense, dense.line_columns, only.start);
    let (mut row, mut limit) = (dense.row(only.start), 0);
    while !cursor.is_done() {
        if cursor.at >= limit {
            limit = lanes.run(&mut row, cursor);
        }
        cursor.within(limit, |cursor| {
            dense.walk(dense.line_columns, &mut row, cursor)
        });
        if cursor.at < limit && !cursor.is_done() {
            finish_line(automaton, dense, row, cursor)?;
            only.packed.write(only.initial, cursor)?;
            row = dense.row(only.start);
        }
    }
    // The last line end began a line that is not there.
    cursor.sink.rewind(cursor.sink.written() - initial_len);
    Ok(())
}

/// Takes over from the table for the rest of a line.
fn finish_line(
    automaton: &impl Automaton,
    dense: &Dense<'_>,
    row: usize,
    cursor: &mut Cursor<'_, Buffer<'_>>,
) -> Result<(), Halt> {
    let input = cursor.input.symbols;
    let mut state = None;
    if row == AFTER_RETURN {
        take_back_line(automaton, cursor)?;
    } else {
        state = Some(dense.state(row));
    }
    let (text_end, line_end) = line_end(input, cursor.at);
    cursor.within(text_end, |cursor| {
        pass::chunk(automaton, &mut state, true, cursor)
    })?;
    write_line_end(&input[text_end..line_end], &mut cursor.sink);
    cursor.at = line_end;
    Ok(())
}

/// Returns to the start of a line that the table ended too early, at a `\r` with no `\n` behind it.
#[cold]
fn take_back_line(
    automaton: &impl Automaton,
    cursor: &mut Cursor<'_, Buffer<'_>>,
) -> Result<(), Halt> {
    let read = &cursor.input.symbols[..cursor.at - 1];
    let line_start = memchr::memrchr(b'\n', read).map_or(0, |newline| newline + 1);
    // Running the line again tells how much it wrote.
    let end = cursor.sink.written();
    pass::whole(automaton, Input::new(&read[line_start..]), &mut cursor.sink)?;
    let written = cursor.sink.written() - end + b"\r".len();
    cursor.sink.rewind(end - written);
    cursor.at = line_start;
    Ok(())
}
