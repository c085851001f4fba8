//! Runs the statements of an INR file, and picks the machine.

use std::{ops::Range, path::PathBuf, rc::Rc};

use fst_automata::{ActionId, Budget, Nft, Output, SymbolRange};
use fst_base::collections::OrderedMap;
use fst_base::collections::Strings;
use fst_base::diagnostic::{Diagnostic, Source, Span};
use fst_base::files::{FileName, Files};
use fst_base::options::Options;

use super::tapes::{Matched, check_tapes};
use super::tokens::{FIRST_LONG, MAX_TOKENS, Token, Tokens, label};
use super::value::{End, Evaluated, Value};
use crate::syntax::inr::lexer::{Lexer, Name, Spelling};
use crate::syntax::inr::program::{Binary, LAST, Operation, Statement, Step, Unary};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub file: &'a FileName,
    pub source: &'a Rc<Source>,
    pub options: &'a Options,
    pub files: &'a dyn Files,
    pub budget: &'a Budget,
}

pub fn machine(statements: &[Statement], context: Context) -> Evaluated<(Nft, Span)> {
    let main = main_statement(statements, context)?;
    let mut evaluator = Evaluator {
        context,
        statements,
        variables: OrderedMap::new(),
        tokens: Tokens::default(),
        mentioned_once: OrderedMap::new(),
    };
    for statement in statements {
        let place = context.source.span(statement.place.clone());
        evaluator
            .run(statement)
            .map_err(|error| error.or_at(&place))?;
    }
    let place = context.source.span(main.place.clone());
    let relation = evaluator.on_bytes(&evaluator.variables[&&main.variable[..]]);
    Ok((relation.map_err(|error| error.or_at(&place))?, place))
}

/// The last assignment to the variable that holds the machine.
fn main_statement<'a>(statements: &'a [Statement], context: Context) -> Evaluated<&'a Statement> {
    let wanted = context.options.inr.variable.as_deref();
    let found = statements.iter().rfind(|statement| match wanted {
        Some(name) => statement.variable == name.as_bytes(),
        None => statement.variable != LAST,
    });
    let file = &context.source.name;
    found.ok_or_else(|| match wanted {
        Some(name) => Diagnostic::new(format!("`{file}` does not assign `{name}`"))
            .at(&context.file.span)
            .suggest(name, variable_names(statements)),
        None => Diagnostic::new(format!("`{file}` assigns no variable"))
            .at(&context.source.span(0..0))
            .help("the machine is the last assignment, such as `Main = (a, b)*;`"),
    })
}

fn variable_names(statements: &[Statement]) -> impl Iterator<Item = &str> {
    let names = statements.iter().map(|statement| &statement.variable);
    names.filter_map(|name| str::from_utf8(name).ok())
}

struct Evaluator<'a> {
    context: Context<'a>,
    statements: &'a [Statement],
    variables: OrderedMap<&'a [u8], Value>,
    tokens: Tokens,
    /// Of the long tokens that the current statement brings in, whether each stands in it just
    /// once, as a bare name.
    mentioned_once: OrderedMap<Token, bool>,
}

impl<'a> Evaluator<'a> {
    fn run(&mut self, statement: &'a Statement) -> Evaluated<()> {
        let mut stack = Vec::new();
        for Step { operation, place } in &statement.steps {
            let operand_count = match operation {
                Operation::Union(count)
                | Operation::Concatenation(count)
                | Operation::Tuple(count) => *count,
                Operation::Unary(_) => 1,
                Operation::Binary(_) => 2,
                _ => 0,
            };
            let first = stack.len() - operand_count;
            let result = self.apply(operation, &stack[first..], place);
            stack.truncate(first);
            stack.push(result.map_err(|error| error.or_at(&self.span(place)))?);
        }
        let value = stack[0].minimal(self.context.budget)?;
        self.refuse_lost_names(&value)?;
        self.variables.insert(&statement.variable, value);
        Ok(())
    }

    fn apply(
        &mut self,
        operation: &Operation,
        operands: &[Value],
        place: &Range<usize>,
    ) -> Evaluated {
        let budget = self.context.budget;
        let all = Vec::from_iter(operands);
        match operation {
            Operation::Name(name) => self.name(name, place),
            Operation::Text(text) => Ok(Value::acceptor(Nft::literal(text))),
            Operation::Get(name) => self.get(name),
            Operation::ReadWords(path) => self.read_words(path, place),
            Operation::Union(_) => Value::combine(&all, |all| Nft::union(all, budget)),
            Operation::Concatenation(_) => Value::combine(&all, |all| Nft::concat(all, budget)),
            Operation::Tuple(_) => Value::tuple(operands, budget),
            Operation::Unary(operator) => self.unary(*operator, &operands[0]),
            Operation::Binary(operator) => binary(*operator, &operands[0], &operands[1], budget),
        }
    }

    fn name(&mut self, Name { text, form }: &Name, place: &Range<usize>) -> Evaluated {
        let known = self.tokens.find(text);
        let may_be_variable =
            *form == Spelling::Bare || (*form == Spelling::Backquoted && known.is_none());
        match &text[..] {
            b"" | b"^^" => return Ok(Value::acceptor(Nft::literal(b""))),
            b"-|" => {
                return Err(Diagnostic::new("INR's end marker `-|` is not supported")
                    .help("leave it out: a machine sees the end of its input by itself"));
            }
            name if may_be_variable && self.variables.contains_key(name) => return self.get(name),
            _ => {}
        }
        let token = self.tokens.mention(text, place).ok_or_else(|| {
            Diagnostic::new(format!(
                "the file has more than {MAX_TOKENS} different tokens"
            ))
        })?;
        if known.is_none() || self.mentioned_once.contains_key(&token) {
            self.mentioned_once
                .insert(token, known.is_none() && *form == Spelling::Bare);
        }
        let tape = match form {
            Spelling::OnTape(tape) => *tape,
            Spelling::Bare | Spelling::Backquoted => 0,
        };
        Ok(Value {
            tapes: check_tapes(tape.saturating_add(1))?,
            words: Nft::range(SymbolRange::single(label(tape, token))),
        })
    }

    /// A variable that was never assigned is the empty set, unless it looks like a slip.
    fn get(&self, name: &[u8]) -> Evaluated {
        if let Some(value) = self.variables.get(name) {
            self.context
                .budget
                .spend(value.words.state_count() as u64)?;
            return Ok(value.clone());
        }
        self.refuse_misspelling(&String::from_utf8_lossy(name))?;
        Ok(Value::acceptor(Nft::nothing()))
    }

    fn refuse_misspelling(&self, name: &str) -> Evaluated<()> {
        self.context
            .budget
            .spend((self.variables.len() * name.len()) as u64)?;
        let known = self
            .variables
            .keys()
            .filter_map(|name| str::from_utf8(name).ok());
        let error = Diagnostic::new(format!("there is no variable `{name}`")).suggest(name, known);
        if error.help.is_some() {
            Err(error)
        } else {
            Ok(())
        }
    }

    /// In `Words - Keywrds` the misspelt name is a token that matches nothing and leaves no trace.
    fn refuse_lost_names(&mut self, value: &Value) -> Evaluated<()> {
        let mentions = std::mem::take(&mut self.mentioned_once);
        if mentions.is_empty() {
            return Ok(());
        }
        let kept = value.tokens(self.context.budget)?;
        for (&token, &once) in &mentions {
            let name = self.tokens.name(token);
            if once
                && kept.binary_search(&token).is_err()
                && !self.context.options.inr.actions.contains(&name)
            {
                self.refuse_misspelling(&name).map_err(|error| {
                    let place = self.span(&self.tokens.first_mention(token));
                    error.label(
                        &place,
                        "as a token, this has no effect; in backquotes it may stay",
                    )
                })?;
            }
        }
        Ok(())
    }

    fn read_words(&self, path: &[u8], place: &Range<usize>) -> Evaluated {
        let Context {
            file,
            options,
            files,
            budget,
            ..
        } = self.context;
        let path = PathBuf::from(&*String::from_utf8_lossy(path));
        let named = |path| FileName {
            path,
            span: self.span(place),
        };
        let beside = named(file.path.with_file_name("").join(&path));
        let list = match files.read(&beside) {
            Ok(_) => beside,
            Err(error) => {
                let from_root = named(path);
                files.read(&from_root).map_err(|_| error)?;
                from_root
            }
        };
        let source = super::load(&list, options, files)?;
        let (mut lexer, mut words) = (Lexer::new(&source), Strings::default());
        while let Some(word) = lexer.word()? {
            words.push(&word);
        }
        Ok(Value::acceptor(Nft::words(&words, budget)?))
    }

    fn unary(&self, operator: Unary, value: &Value) -> Evaluated {
        let budget = self.context.budget;
        match operator {
            Unary::Repeat {
                min: 0,
                max: Some(0),
            } => Ok(Value::acceptor(Nft::literal(b""))),
            Unary::Repeat { min, max } => Ok(value.with(value.words.repeat(min, max, budget)?)),
            Unary::CompositionPower(count) => value.composition_power(count, budget),
            Unary::Alphabet => value.alphabet(budget),
            Unary::Reverse => value.reverse(budget),
            Unary::Prefixes => value.prefixes(budget),
            Unary::Suffixes => value.suffixes(budget),
            Unary::OwnComplement => complement(value, value, budget),
            Unary::Complement => match self.variables.get(&b"_Sigma_"[..]) {
                Some(alphabet) => complement(value, alphabet, budget),
                None => Err(Diagnostic::new("`:comp` needs an alphabet")
                    .help("assign `_Sigma_` first, or use `:acomp` for the operand's own tokens")),
            },
            Unary::ShortestWords => value.shortest_words(budget),
            Unary::FirstWord => value.first_word(budget),
            Unary::Limit => value.transducer()?.limit(budget),
            Unary::CheckSubsequential => {
                value.subsequential_relation(&self.tokens, budget)?;
                Ok(value.clone())
            }
            Unary::ShortestOutputs => value.shortest_outputs(&self.tokens, budget),
            Unary::FixedPoint => value.fixed_point(&self.tokens, budget),
        }
    }

    /// The machine, in which every token has to be a byte or an action.
    fn on_bytes(&self, value: &Value) -> Evaluated<Nft> {
        let budget = self.context.budget;
        if value.tapes > 2 {
            let message = format!(
                "the machine has {} tapes, but can have only one or two",
                value.tapes
            );
            return Err(
                Diagnostic::new(message).help("choose the input and the output, as in `$ (0,2)`")
            );
        }
        let mut actions = OrderedMap::new();
        for (number, name) in self.context.options.inr.actions.iter().enumerate() {
            if let Some(token) = self.tokens.find(name.as_bytes()) {
                actions.get_or_insert(token, ActionId(number as u32));
            }
        }
        let tokens = value.tokens(budget)?;
        if let Some(&stray) = tokens
            .iter()
            .find(|&token| *token >= FIRST_LONG && !actions.contains_key(token))
        {
            return Err(self.stray_token(stray));
        }
        let write = |token| {
            actions
                .get(&token)
                .map_or(Output::Symbol(token), |id| Output::Action(*id))
        };
        if value.tapes == 1 {
            return value.copying(write, budget);
        }
        if tokens.last() >= Some(&FIRST_LONG)
            && let Some(&read) = value
                .project(0, budget)?
                .tokens(budget)?
                .iter()
                .find(|&&token| token >= FIRST_LONG)
        {
            let name = self.tokens.name(read);
            return Err(
                Diagnostic::new(format!("the action `{name}` is on the input tape"))
                    .at(&self.span(&self.tokens.first_mention(read)))
                    .help(format!("write `[{name}]` to put it on the output tape")),
            );
        }
        value.relation(write, budget)
    }

    fn stray_token(&self, token: Token) -> Diagnostic {
        let name = self.tokens.name(token);
        let mention = self.tokens.first_mention(token);
        let error = Diagnostic::new(format!("`{name}` is probably a misspelling"))
            .label(
                &self.span(&mention),
                "not a variable here, so it is one token of several characters",
            )
            .note("such a token may pass between stages, but the machine reads and writes bytes");
        let mut statements = self.statements.iter();
        if let Some(assignment) = statements.find(|statement| statement.variable == name.as_bytes())
        {
            return error
                .label(
                    &self.span(&assignment.place),
                    "the variable is assigned here",
                )
                .help("assign a variable before its first use; definitions cannot be recursive");
        }
        let actions = self.context.options.inr.actions.iter().map(String::as_str);
        error
            .help(format!(
                "write '{name}' for the text, or list it in the option `actions`"
            ))
            .suggest(&name, variable_names(self.statements).chain(actions))
    }

    fn span(&self, place: &Range<usize>) -> Span {
        self.context.source.span(place.clone())
    }
}

fn complement(value: &Value, alphabet: &Value, budget: &Budget) -> Evaluated {
    only_acceptors("a complement", &[value])?;
    alphabet.universe(budget)?.subtract(value, budget)
}

fn binary(operator: Binary, left: &Value, right: &Value, budget: &Budget) -> Evaluated {
    let both = [left, right];
    let acceptors = |name| only_acceptors(name, &both);
    match operator {
        Binary::RightQuotient => {
            acceptors("`/`").and_then(|()| left.quotient(right, End::Back, budget))
        }
        Binary::LeftQuotient => {
            acceptors("`\\`").and_then(|()| right.quotient(left, End::Front, budget))
        }
        Binary::Intersection => {
            acceptors("`&`").and_then(|()| left.join(right, Matched::Keep, budget))
        }
        Binary::Difference => acceptors("`-`").and_then(|()| left.subtract(right, budget)),
        Binary::ExclusiveOr => acceptors("`!`").and_then(|()| left.exclusive_or(right, budget)),
        Binary::Union => Value::combine(&both, |both| Nft::union(both, budget)),
        Binary::Shuffle => left.shuffle(right, budget),
        Binary::Otherwise => left.otherwise(right, budget),
        Binary::Alternation => left.alternate(right, budget),
        Binary::Retape => left.retape(right, budget),
        Binary::Composition => left.join(right, Matched::Drop, budget),
        Binary::Join => left.join(right, Matched::Keep, budget),
    }
}

fn only_acceptors(operator: &str, operands: &[&Value]) -> Evaluated<()> {
    if operands.iter().all(|operand| operand.tapes == 1) {
        return Ok(());
    }
    Err(
        Diagnostic::new(format!("{operator} is not supported on transducers"))
            .note("it would compare the order in which the tapes advance, not the pairs of words")
            .help("take the inputs with `$ 0`, and restrict a transducer to some inputs with `@@`"),
    )
}
