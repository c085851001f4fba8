//! One pass over a chunk, moving between code, a bulk loop, dense rows and packed records.

use super::bulk::{self, Bulk};
use super::cursor::{Cursor, Halt, Input, Next};
use super::dense::{Dense, Exit, SHORT_INPUT};
use super::machine::Automaton;
use super::sink::Sink;

/// A visit to a bulk loop that reads less than this takes longer than the dense table would.
const SHORT_VISIT: usize = 8;
/// After so many of those in a row, the table takes the next `SHORT_INPUT` bytes.
const MOST_SHORT_VISITS: u32 = 2;

/// Runs a pass over all of its input. The usual ways through a short one are in line.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn whole<A: Automaton, S: Sink>(
    automaton: &A,
    input: Input<'_>,
    sink: &mut S,
) -> Result<(), Halt> {
    let pass = automaton.pass();
    let (mut state, mut at) = (None, 0);
    if let Some(bulk) = &pass.bulk
        && bulk.initial.is_in_line()
    {
        bulk.initial.write_constant(sink);
        at = bulk::start(automaton, bulk, input.symbols, sink);
        if at == input.symbols.len() && bulk.ending.is_in_line() {
            bulk.ending.write_constant(sink);
            return Ok(());
        }
        state = Some(bulk.state);
    } else if let Some(dense) = &pass.dense
        && pass.initial == 0
        && let Some(dense) = &dense.for_whole_input(pass.start, input.symbols.len())
    {
        // No closure, which LLVM would share between passes and so lose their constants.
        let (mut row, mut cursor) = (dense.row(pass.start), Cursor::new(input, sink));
        dense.walk(dense.columns, &mut row, &mut cursor);
        let ended = cursor.is_done() && dense.end(row, &mut cursor.sink);
        (at, *sink) = (cursor.at, cursor.sink);
        if ended {
            return Ok(());
        }
        // The first parts of a fallback reject most inputs.
        if dense.rejects(row, input.symbols.get(at).copied()) {
            return Err(Halt { offset: at });
        }
        state = Some(dense.state(row));
    }
    Cursor::over(input, sink, |cursor| {
        cursor.at = at;
        chunk(automaton, &mut state, true, cursor)
    })
}

/// Runs a pass over the rest of a chunk, from `state` or else from the beginning.
#[inline(never)]
pub fn chunk<A: Automaton, S: Sink>(
    automaton: &A,
    state: &mut Option<u32>,
    is_last: bool,
    cursor: &mut Cursor<'_, S>,
) -> Result<(), Halt> {
    let pass = automaton.pass();
    if state.is_none() && pass.initial != 0 {
        pass.packed.write(pass.initial, cursor)?;
    }
    let mut current = state.unwrap_or(pass.start);
    #[cfg(feature = "alloc")]
    if S::GROWS
        && matches!(&pass.dense, Some(dense) if !matches!(dense.lanes, super::dense::UseLanes::Never))
        && cursor.input.symbols.len() - cursor.at >= super::lanes::BLOCK
    {
        current = with_lanes(automaton, current, cursor)?;
    }
    current = steps(automaton, current, cursor)?;
    *state = Some(current);
    if is_last {
        pass.packed.end(current, cursor)?;
    }
    Ok(())
}

/// Alternates between lanes and single steps.
#[cfg(feature = "alloc")]
#[inline(never)]
fn with_lanes<A: Automaton, S: Sink>(
    automaton: &A,
    mut state: u32,
    cursor: &mut Cursor<'_, S>,
) -> Result<u32, Halt> {
    use super::lanes::{BLOCK, Lanes};

    let pass = automaton.pass();
    let Some(dense) = &pass.dense else {
        return Ok(state);
    };
    let mut lanes = Lanes::new(dense, dense.columns, pass.start);
    while !cursor.is_done() {
        let mut limit = cursor.at + BLOCK;
        if state < dense.states {
            let mut row = dense.row(state);
            limit = lanes.run(&mut row, cursor);
            state = dense.state(row);
        }
        state = cursor.within(limit, |cursor| steps(automaton, state, cursor))?;
    }
    Ok(state)
}

/// Reads to the end of the chunk. The generated code is inlined here, and nowhere else.
#[inline(never)]
fn steps<A: Automaton, S: Sink>(
    automaton: &A,
    mut state: u32,
    cursor: &mut Cursor<'_, S>,
) -> Result<u32, Halt> {
    if let Some(bulk) = &automaton.pass().bulk {
        return around_bulk(automaton, bulk, state, cursor);
    }
    cursor.detached(|cursor| {
        while !cursor.is_done() {
            match automaton.code(state, cursor) {
                Next::Go(next) => state = next,
                Next::Pause(last) => return Ok(last),
                Next::Halt => return Err(cursor.halt()),
            }
            state = cursor.detached(|cursor| tables(automaton, state, cursor))?;
        }
        Ok(state)
    })
}

/// Alternates between the bulk loop and the tables.
#[inline]
fn around_bulk<A: Automaton, S: Sink>(
    automaton: &A,
    bulk: &Bulk<'_>,
    mut state: u32,
    cursor: &mut Cursor<'_, S>,
) -> Result<u32, Halt> {
    let mut short_visits = 0;
    while !cursor.is_done() {
        if state == bulk.state {
            let from = cursor.at;
            bulk::run(automaton, cursor);
            short_visits = if cursor.at - from < SHORT_VISIT {
                short_visits + 1
            } else {
                0
            };
        }
        if short_visits >= MOST_SHORT_VISITS
            && let Some(dense) = &automaton.pass().dense
            && state < dense.states
        {
            // With every state plain, the walk goes through the bulk loop's state too.
            let plain = Dense {
                plain_states: dense.states,
                ..*dense
            };
            let mut row = dense.row(state);
            cursor.within(cursor.at + SHORT_INPUT, |cursor| {
                plain.walk(dense.columns, &mut row, cursor)
            });
            (state, short_visits) = (dense.state(row), MOST_SHORT_VISITS - 1);
        }
        state = tables(automaton, state, cursor)?;
    }
    Ok(state)
}

/// Takes at least one step, if there is input, and goes on until a state is code.
#[inline(never)]
fn tables<A: Automaton, S: Sink>(
    automaton: &A,
    mut state: u32,
    cursor: &mut Cursor<'_, S>,
) -> Result<u32, Halt> {
    let pass = automaton.pass();
    cursor.detached(|cursor| {
        loop {
            let mut exit = Exit::Stuck;
            if let Some(dense) = &pass.dense
                && state < dense.states
            {
                if state >= dense.plain_states {
                    pass.packed.skip(state, cursor);
                }
                let mut row = dense.row(state);
                exit = dense.walk(dense.columns, &mut row, cursor);
                state = dense.state(row);
            }
            if exit == Exit::Stuck {
                state = pass.packed.run(state, cursor)?;
            }
            if cursor.is_done() || (pass.first_code_state..pass.packed.fast_states).contains(&state)
            {
                return Ok(state);
            }
        }
    })
}
