//! From lexemes to statements.

use std::{mem, ops::Range, rc::Rc};

use fst_base::diagnostic::{Diagnostic, Source};

use super::lexer::{Lexeme, Lexer, Name, Spelling, number};
use super::program::{Binary, COLON_OPERATORS, Colon, LAST, Operation, Statement, Step, Unary};

/// How deep brackets may nest.
pub const MAX_NESTING: usize = 100;

type Parsed<T = ()> = Result<T, Diagnostic>;

pub fn parse(source: &Rc<Source>) -> Parsed<Vec<Statement>> {
    let mut lexer = Lexer::new(source);
    let (next, place) = lexer.next_lexeme()?;
    let mut parser = Parser {
        source,
        lexer,
        next,
        place,
        previous_end: 0,
        depth: 0,
        steps: Vec::new(),
    };
    let mut statements = Vec::new();
    while parser.next != Lexeme::End {
        match parser.command()? {
            Some(Colon::Quit) => break,
            None if !parser.is_at(b';') => statements.push(parser.statement()?),
            _ => {}
        }
        parser.end_of_statement()?;
    }
    Ok(statements)
}

struct Parser<'a> {
    source: &'a Rc<Source>,
    lexer: Lexer<'a>,
    next: Lexeme,
    /// Where `next` is.
    place: Range<usize>,
    previous_end: usize,
    depth: usize,
    steps: Vec<Step>,
}

impl Parser<'_> {
    /// Reads a statement such as `:list;` up to its semicolon.
    fn command(&mut self) -> Parsed<Option<Colon>> {
        let (true, Lexeme::Name(name)) = (self.is_at(b':'), self.after_next()?) else {
            return Ok(None);
        };
        let Some((Colon::Ignore | Colon::Command | Colon::Quit | Colon::Apply(Unary::Alphabet), _)) =
            colon_operator(&name.text)
        else {
            return Ok(None);
        };
        let start = self.place.start;
        self.advance()?;
        let (command, _) = self.named_operator(start)?;
        if !self.is_at(b';') {
            return Err(self.expected("`;`"));
        }
        Ok(Some(command))
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let place = self.place.clone();
        let mut variable = None;
        if let Lexeme::Name(name) = &self.next
            && !matches!(name.form, Spelling::OnTape(_))
            && self.after_next()? == Lexeme::Mark(b'=')
        {
            variable = Some(name.text.clone());
            self.advance()?;
            self.advance()?;
        }
        self.expression()?;
        Ok(Statement {
            place: match variable {
                Some(_) => place,
                None => self.since(place.start),
            },
            variable: variable.unwrap_or_else(|| LAST.to_vec()),
            steps: mem::take(&mut self.steps),
        })
    }

    fn end_of_statement(&mut self) -> Parsed {
        if self.eat(b';')? {
            return Ok(());
        }
        let error = self.expected("`;`");
        Err(if self.is_at(b'=') {
            error.help("the statement before this one may lack its `;`")
        } else {
            error
        })
    }

    fn expression(&mut self) -> Parsed {
        if self.is_at(b':') {
            self.leading_operator()?;
        } else {
            self.binary()?;
        }
        let mut has_colon = false;
        while self.is_at(b':') {
            has_colon = true;
            self.trailing_operator()?;
        }
        if has_colon && (self.binary_operator().is_some() || self.starts_operand()) {
            return Err(self
                .error("only another colon operator may follow a colon operator")
                .help("put the operator and its operand in brackets, as in `(a :2) b`"));
        }
        Ok(())
    }

    fn leading_operator(&mut self) -> Parsed {
        let start = self.place.start;
        self.advance()?;
        let operation = match self.named_operator(start)? {
            (Colon::Get, Some(name)) => Operation::Get(name),
            (Colon::ReadWords, Some(name)) => Operation::ReadWords(name),
            (Colon::Get | Colon::ReadWords, None) => {
                return Err(self
                    .expected("a name")
                    .help("write it bare or in backquotes, as in :readwords `my-words.txt`"));
            }
            _ => return Err(self.error_since(start, "this operator needs an operand on its left")),
        };
        self.push(operation, start);
        Ok(())
    }

    fn trailing_operator(&mut self) -> Parsed {
        let start = self.place.start;
        self.advance()?;
        let operator = match &self.next {
            // `expression :;` lists the words.
            Lexeme::Mark(b';') => return Ok(()),
            Lexeme::Mark(b'(') => {
                self.advance()?;
                let count = self.count()?;
                if !self.eat(b')')? {
                    return Err(self.expected("`)`"));
                }
                Unary::CompositionPower(count)
            }
            Lexeme::Name(name) if is_number(name) => {
                let min = self.count()?;
                let max = Some(min);
                Unary::Repeat { min, max }
            }
            _ => match self.named_operator(start)?.0 {
                Colon::Apply(operator) => operator,
                Colon::Ignore => return Ok(()),
                _ => return Err(self.error_since(start, "this operator takes no left operand")),
            },
        };
        self.push(Operation::Unary(operator), start);
        Ok(())
    }

    /// Reads the name and the argument of the operator whose colon is at `start`.
    fn named_operator(&mut self, start: usize) -> Parsed<(Colon, Option<Vec<u8>>)> {
        let Some(name) = self.name()? else {
            return Err(self.expected("the name of an operator"));
        };
        let shown = String::from_utf8_lossy(&name);
        match colon_operator(&name) {
            None => Err(self
                .error_since(start, format!("unknown operator `:{shown}`"))
                .suggest(&shown, COLON_OPERATORS.iter().map(|operator| operator.0))),
            Some((Colon::Refuse(reason), _)) => Err(self
                .error_since(start, format!("`:{shown}` is not supported"))
                .note(reason)),
            Some((operator, true)) => Ok((operator, self.name()?)),
            Some((operator, false)) => Ok((operator, None)),
        }
    }

    /// Takes a name as it is written, so that `1.txt` is no token on a tape.
    fn name(&mut self) -> Parsed<Option<Vec<u8>>> {
        let Lexeme::Name(name) = &self.next else {
            return Ok(None);
        };
        let text = match name.form {
            Spelling::OnTape(_) => self.source.bytes[self.place.clone()].to_vec(),
            Spelling::Bare | Spelling::Backquoted => name.text.clone(),
        };
        self.advance()?;
        Ok(Some(text))
    }

    fn count(&mut self) -> Parsed<u32> {
        let count = match &self.next {
            Lexeme::Name(name) if is_number(name) => number(&name.text),
            _ => return Err(self.expected("a count")),
        };
        let count = count.ok_or_else(|| self.error("this count is too large"))?;
        self.advance()?;
        Ok(count)
    }

    /// Reads operands joined by binary operators.
    fn binary(&mut self) -> Parsed {
        // The operators that lack their right operand, each tighter than the one before it.
        let mut open: Vec<(u8, Step)> = Vec::new();
        loop {
            self.concatenation()?;
            let next = self.binary_operator();
            let lowest = next.map_or(0, |(.., level)| level);
            while let Some((_, step)) = open.pop_if(|(level, _)| *level >= lowest) {
                self.steps.push(step);
            }
            let Some((single, double, level)) = next else {
                return Ok(());
            };
            open.push((level, self.binary_step(single, double)?));
        }
    }

    fn binary_step(&mut self, single: Binary, double: Option<Binary>) -> Parsed<Step> {
        let start = self.place.start;
        let mark = self.advance()?;
        let operator = match double {
            Some(double) if self.next == mark => self.advance().map(|_| double)?,
            _ => single,
        };
        let operation = match operator {
            Binary::Union => Operation::Union(self.reopen_union() + 1),
            _ => Operation::Binary(operator),
        };
        let place = self.since(start);
        Ok(Step { operation, place })
    }

    /// Leaves the operands of a union just read on the stack, and returns their number. A long
    /// chain of `|` would otherwise copy its left side again and again.
    fn reopen_union(&mut self) -> usize {
        let Some(Operation::Union(count)) = self.steps.last().map(|step| &step.operation) else {
            return 1;
        };
        let count = *count;
        self.steps.pop();
        count
    }

    /// What the next mark means alone and doubled, and how tightly it binds.
    fn binary_operator(&self) -> Option<(Binary, Option<Binary>, u8)> {
        let Lexeme::Mark(mark) = self.next else {
            return None;
        };
        Some(match mark {
            b'@' => (Binary::Composition, Some(Binary::Join), 0),
            b'$' => (Binary::Retape, None, 1),
            b'%' => (Binary::Alternation, None, 1),
            b'|' => (Binary::Union, Some(Binary::Otherwise), 2),
            b'!' => (Binary::ExclusiveOr, Some(Binary::Shuffle), 2),
            b'&' => (Binary::Intersection, None, 3),
            b'-' => (Binary::Difference, None, 3),
            b'\\' => (Binary::LeftQuotient, None, 4),
            b'/' => (Binary::RightQuotient, None, 5),
            _ => return None,
        })
    }

    fn concatenation(&mut self) -> Parsed {
        let start = self.place.start;
        let mut count = 0;
        while count == 0 || self.starts_operand() {
            self.primary()?;
            self.repetitions()?;
            count += 1;
        }
        if count > 1 {
            self.push(Operation::Concatenation(count), start);
        }
        Ok(())
    }

    fn starts_operand(&self) -> bool {
        matches!(
            self.next,
            Lexeme::Name(_) | Lexeme::Text(_) | Lexeme::Mark(b'^' | b'(' | b'{' | b'[')
        )
    }

    /// Reads a stack of `*`, `+` and `?` as the one repetition that it amounts to.
    fn repetitions(&mut self) -> Parsed {
        let start = self.place.start;
        let (mut min, mut max) = (1, Some(1));
        while let Lexeme::Mark(mark @ (b'*' | b'+' | b'?')) = self.next {
            min = if mark == b'+' { min } else { 0 };
            max = if mark == b'?' { max } else { None };
            self.advance()?;
        }
        if (min, max) != (1, Some(1)) {
            self.push(Operation::Unary(Unary::Repeat { min, max }), start);
        }
        Ok(())
    }

    fn primary(&mut self) -> Parsed {
        if !self.starts_operand() {
            return Err(self.expected("an expression"));
        }
        let start = self.place.start;
        let operation = match self.advance()? {
            Lexeme::Name(name) => Operation::Name(name),
            Lexeme::Text(text) => Operation::Text(text),
            Lexeme::Mark(open @ (b'(' | b'{' | b'[')) => self.bracket(open, start)?,
            _ => Operation::Text(Vec::new()),
        };
        if !matches!(operation, Operation::Tuple(1)) {
            self.push(operation, start);
        }
        Ok(())
    }

    fn bracket(&mut self, open: u8, start: usize) -> Parsed<Operation> {
        let opening = self.source.span(start..start + 1);
        if self.depth == MAX_NESTING {
            let message = format!("brackets nest more than {MAX_NESTING} deep");
            return Err(Diagnostic::new(message).at(&opening));
        }
        self.depth += 1;
        let (operation, close) = match open {
            b'(' => (Operation::Tuple(self.parts(true)?), b')'),
            b'{' if self.is_at(b'}') => (Operation::Union(0), b'}'),
            b'{' => (Operation::Union(self.parts(false)?), b'}'),
            _ => {
                self.push(Operation::Text(Vec::new()), start);
                self.expression()?;
                (Operation::Tuple(2), b']')
            }
        };
        self.depth -= 1;
        if !self.eat(close)? {
            let error = self.expected(&format!("`{}`", char::from(close)));
            return Err(error.label(&opening, "to close this"));
        }
        Ok(operation)
    }

    /// Reads expressions between commas, and counts them.
    fn parts(&mut self, may_be_missing: bool) -> Parsed<usize> {
        let mut count = 0;
        while count == 0 || self.eat(b',')? {
            if may_be_missing && (self.is_at(b',') || self.is_at(b')')) {
                self.push(Operation::Text(Vec::new()), self.previous_end);
            } else {
                self.expression()?;
            }
            count += 1;
        }
        Ok(count)
    }

    fn push(&mut self, operation: Operation, start: usize) {
        let place = self.since(start);
        self.steps.push(Step { operation, place });
    }

    fn since(&self, start: usize) -> Range<usize> {
        start..self.previous_end
    }

    fn advance(&mut self) -> Parsed<Lexeme> {
        let (next, place) = self.lexer.next_lexeme()?;
        self.previous_end = mem::replace(&mut self.place, place).end;
        Ok(mem::replace(&mut self.next, next))
    }

    fn after_next(&self) -> Parsed<Lexeme> {
        Ok(self.lexer.clone().next_lexeme()?.0)
    }

    fn is_at(&self, mark: u8) -> bool {
        self.next == Lexeme::Mark(mark)
    }

    fn eat(&mut self, mark: u8) -> Parsed<bool> {
        let found = self.is_at(mark);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(&self.source.span(self.place.clone()))
    }

    fn error_since(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(&self.source.span(self.since(start)))
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = match &self.next {
            Lexeme::Mark(mark) => format!("`{}`", char::from(*mark)),
            Lexeme::Name(_) => "a name".into(),
            Lexeme::Text(_) => "a string".into(),
            Lexeme::End => "the end of the file".into(),
        };
        self.error(format!("expected {what}, found {found}"))
    }
}

fn colon_operator(name: &[u8]) -> Option<(Colon, bool)> {
    let mut operators = COLON_OPERATORS.iter();
    let found = operators.find(|operator| operator.0.as_bytes() == name)?;
    Some((found.1, found.2))
}

fn is_number(name: &Name) -> bool {
    name.form == Spelling::Bare && name.text.iter().all(u8::is_ascii_digit)
}
