//! `factor = "call" call .` It gives the result of a function, or of a procedure that has a `return` with one.
//!
//! To the machine such a procedure is a function. A one-pass compiler cannot wait for its `return`, since calls may
//! precede that. So the heading uses lookahead: a procedure gets a result if its name follows `call` in some
//! expression. Whether it ever returns one is checked at the end of the program.

use super::*;

pub const VALUE_CALLS: &Extension =
    &Extension::feature("value-calls", "`call` in an expression, as in `x := call f(2)`");

const BEFORE_STATEMENT: TokenSet =
    enum_set!(Sym::Semicolon | Sym::Begin | Sym::Then | Sym::Do | Sym::Else | Sym::Repeat | Sym::Colon);

#[derive(Default)]
pub struct Results {
    /// The names that are called for a value.
    called_names: Option<HashSet<Name>>,
    /// The routines that have a `return` with a value.
    returning_routines: HashSet<EntryId>,
    calls: Vec<(EntryId, Span)>,
}

/// Whether the procedure that the current token names needs a result.
pub fn is_called_for_value(c: &mut Compiler<'_>) -> bool {
    if !c.parser.mentions(RETURN) {
        return false;
    }
    let cache = &mut c.state.extensions.results.called_names;
    cache.get_or_insert_with(|| find_value_calls(c.parser.lookahead_with_names())).contains(&c.parser.name())
}

fn find_value_calls(tokens: impl Iterator<Item = (Sym, Name)>) -> HashSet<Name> {
    let (mut names, mut before, mut parentheses) = (HashSet::new(), [Sym::Semicolon; 2], 0);
    for (sym, name) in tokens {
        if before[1] == Sym::Call && (parentheses > 0 || !BEFORE_STATEMENT.contains(before[0])) {
            names.insert(name);
        }
        parentheses += i64::from(sym == Sym::LeftParen) - i64::from(sym == Sym::RightParen);
        before = [before[1], sym];
    }
    names
}

pub fn record_result(c: &mut Compiler<'_>, routine: EntryId) {
    c.state.extensions.results.returning_routines.insert(routine);
}

/// If no routine can have a result, this `call` starts the next statement, and an operand before it is missing.
pub fn at_call(c: &Compiler<'_>) -> bool {
    if !c.parser.at(Sym::Call) {
        return false;
    }
    let next = c.parser.lookahead_with_names().next().and_then(|(_, name)| c.scopes.find(name));
    let has_result = next.is_some_and(|routine| c.scopes[routine].kind == Kind::Function);
    has_result
        || c.has_used(VALUE_CALLS)
        || c.is_modern() && c.parser.ahead_is(2, Sym::LeftParen) && !c.parser.at_line_start()
}

/// `factor = "call" call .`
pub fn call(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.rule(Rule::new("call"), fsys, |c| {
        c.uses(VALUE_CALLS);
        c.parser.bump();
        if !c.parser.at(Sym::Ident) {
            c.parser.error(PROCEDURE_NAME_EXPECTED);
            return Type::Integer;
        }
        let name = c.parser.span();
        match parameters::call(c, fsys) {
            Some(function) if functions::is_function(c, function) => return c.scopes[function].ty,
            Some(procedure) if c.scopes[procedure].kind == Kind::Procedure => {
                report_no_value(c, procedure, name)
            }
            Some(procedure) => c.state.extensions.results.calls.push((procedure, name)),
            None => {}
        }
        Type::Integer
    })
}

/// Reports each call in an expression of a procedure that has no `return` with a value.
pub fn check_results(c: &mut Compiler<'_>) {
    for (procedure, name) in std::mem::take(&mut c.state.extensions.results.calls) {
        if !c.state.extensions.results.returning_routines.contains(&procedure) {
            report_no_value(c, procedure, name);
        }
    }
}

pub fn report_no_value(c: &mut Compiler<'_>, procedure: EntryId, name: Span) {
    let message = format!("{} is a procedure, but a value is needed here", c.parser.quoted(name));
    let remark = c.parser.error(PROCEDURE_AS_VALUE).at(name).saying(message);
    let remark = remark.related(c.scopes[procedure].span, "declared here");
    remark.help("a procedure gives a value only after `call`, and only if it has a `return` with one");
}
