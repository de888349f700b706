//! From core terms to flat code: the terms whose value may be needed later.
//!
//! A value is built at once, and a call becomes a thunk. In between lie cheap terms such as `i + 1`. They are
//! *attempted*: if all that they look at is evaluated already, they can neither guess, fail nor loop, and are
//! computed on the spot. Otherwise they become a thunk after all. So counters and accumulators need no thunks.

use super::generate::{Destination, Generator};
use super::link::Routine;
use super::{EntryId, Instruction, Operand, Place, Slow, Unknown};
use crate::core::{Expr, Term, grow};
use crate::memory::{Header, Kind, Word};

const MOST_ATTEMPTED: u32 = 16;

/// Whether an attempt can get the flat normal form of an operand or scrutinee.
fn is_at_hand(term: &Expr) -> bool {
    match term {
        Expr::Local(_) | Expr::Nat(_) => true,
        Expr::Construct(_, fields) => fields.is_empty(),
        Expr::Compute(_, left, right) => is_at_hand(left) && is_at_hand(right),
        _ => false,
    }
}

/// Whether an attempt succeeds on some path.
fn is_cheap(term: &Term) -> bool {
    term.size() <= MOST_ATTEMPTED
        && match &**term {
            Expr::Case(case) => is_at_hand(&case.scrutinee) && case.bodies().any(is_cheap),
            other => other.is_value() || is_at_hand(other),
        }
}

impl Generator<'_, '_> {
    /// A word that stands for the term, without any effect.
    pub fn delay(&mut self, term: &Term) -> Operand {
        grow(|| match &**term {
            Expr::Local(local) => self.local(*local),
            Expr::Nat(number) => self.context.code.constants.number(number).into(),
            Expr::Construct(constructor, fields) if fields.is_empty() => Word::nullary(*constructor).into(),
            Expr::Construct(constructor, fields) => {
                let fields = self.delay_all(fields);
                self.object(Kind::Constructor, constructor.0, fields)
            }
            Expr::Partial(function, arguments) => {
                let entry = self.context.entry(Routine::Closure(*function, arguments.len()));
                let missing = self.context.program.arity(*function) - arguments.len();
                let mut fields = self.delay_all(arguments);
                fields.insert(0, Word::nat(missing as u64).into());
                self.object(Kind::Closure, entry.0, fields)
            }
            Expr::Free(descriptor) => {
                let descriptor = self.delay(descriptor);
                self.cell(Kind::Variable, Unknown::Untouched.entry(), vec![descriptor])
            }
            Expr::Call(function, arguments)
                if arguments.iter().all(|argument| is_cheap(argument) && is_at_hand(argument)) =>
            {
                let (entry, arguments) =
                    (self.context.entry(Routine::Thunk(*function)), self.delay_all(arguments));
                self.cell(Kind::Thunk, entry, arguments)
            }
            _ if is_cheap(term) => self.attempt(term),
            _ => self.suspend(term),
        })
    }

    pub fn delay_all(&mut self, terms: &[Term]) -> Vec<Operand> {
        // The largest goes first, or the elements of a long list would all be live at once.
        let mut order: Vec<usize> = (0..terms.len()).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(terms[index].size()));
        let mut operands = vec![Word::NOTHING.into(); terms.len()];
        order.into_iter().for_each(|index| operands[index] = self.delay(&terms[index]));
        operands
    }

    fn object(&mut self, kind: Kind, id: u32, fields: Vec<Operand>) -> Operand {
        let header = Header::object(kind, id, fields.len());
        let constant = |field: &Operand| if let Operand::Constant(word) = field { Some(*word) } else { None };
        if let Some(words) = fields.iter().map(constant).collect::<Option<Vec<Word>>>() {
            return self.context.code.constants.object(header, words).into();
        }
        let to = self.register();
        self.emit(Instruction::Allocate { to, header, fields: fields.into() });
        self.know_evaluated(to)
    }

    fn cell(&mut self, kind: Kind, entry: EntryId, mut fields: Vec<Operand>) -> Operand {
        // It needs a field for its value.
        fields.resize(fields.len().max(1), Word::NOTHING.into());
        let to = self.register();
        self.emit(Instruction::Allocate { to, header: Header::cell(kind, entry.0), fields: fields.into() });
        to.into()
    }

    /// A thunk with code of its own.
    fn suspend(&mut self, term: &Term) -> Operand {
        let entry = self.context.code.reserve();
        let captured = Generator::thunk(self.context, &[]).finish(entry, term);
        let fields = captured.into_iter().map(|local| self.local(local)).collect();
        self.cell(Kind::Thunk, entry, fields)
    }

    fn attempt(&mut self, term: &Term) -> Operand {
        let (result, give_up, after) = (self.register(), self.place(), self.place());
        self.path(|generator| generator.try_deliver(term, Destination::Register(result, after), give_up));
        self.mark(give_up);
        let thunk = self.suspend(term);
        self.emit(Instruction::Move { to: result, from: thunk });
        self.mark(after);
        result.into()
    }

    fn try_deliver(&mut self, term: &Term, destination: Destination, give_up: Place) {
        match &**term {
            _ if !is_cheap(term) => self.emit(Instruction::Goto(give_up)),
            Expr::Case(case) => {
                let (scrutinee, arms) = (self.try_value(&case.scrutinee, give_up), self.arms(case));
                self.send(scrutinee, Destination::Arms(&arms));
                self.emit_arms(case, &arms, |generator, body| match body {
                    Some(body) => generator.try_deliver(body, destination, give_up),
                    None => generator.emit(Instruction::Goto(give_up)),
                });
            }
            Expr::Compute(..) => {
                let value = self.try_value(term, give_up);
                self.send(value, destination);
            }
            _ => {
                let value = self.delay(term);
                self.send(value, destination);
            }
        }
    }

    fn try_value(&mut self, term: &Term, give_up: Place) -> Operand {
        let slow = Slow::GiveUp(give_up);
        let &Expr::Compute(operation, ref left, ref right) = &**term else {
            let operand = self.delay(term);
            let Some(register) = self.unevaluated(operand) else { return operand };
            self.emit(Instruction::Evaluate { register, slow });
            return self.know_evaluated(register);
        };
        let (left, right, to) =
            (self.try_value(left, give_up), self.try_value(right, give_up), self.register());
        self.emit(Instruction::Compute { operation, to, left, right, slow });
        to.into()
    }
}
