//! `c(...)`, and `rbind` and `cbind` of short vectors.

use super::stream::Source;
use super::{Shaping, Stream, provided};
use crate::build::value::{Boxed, Holder, Kind, Val};
use crate::build::{Builder, Outcome, Stop};
use crate::mir::IntOp;
use poliz_runtime::Lines;
use poliz_runtime::Tag;
use poliz_runtime::code::Operand;
use poliz_runtime::code::{Inst, Seen, Slot};

impl Builder<'_> {
    pub(super) fn combine(&mut self, inst: &Inst, arguments: &[Slot]) -> Outcome<Val> {
        if let &[head, tail] = arguments
            && let val @ Val::Boxed(Boxed { holder, .. }) = self.peek(head)
            && holder != Holder::Static
            && head == inst.result
            && (self.seen_of(&val).has(Tag::Numbers) || self.seen_of(&val).has(Tag::Integers))
            && !self.has_vector(&[tail])
        {
            let (kind, vector) = self.writable(val)?;
            let number = self.as_element(kind, tail)?;
            self.renew_checkpoint();
            self.slow_edges.get_or_insert_default();
            self.push(&vector, number);
            let vector = Val::Boxed(Boxed { seen: vector.seen | Seen::SOME, ..vector });
            return Ok(if head.register().is_some() { vector } else { self.copy(vector) });
        }
        if let Some(texts) = self.constant_texts(arguments) {
            return Ok(texts);
        }
        provided(!super::is_long(inst.feedback.seen.get()))?;
        let parts = arguments
            .iter()
            .map(|&it| {
                self.scalar_or_vector(it).and_then(|it| self.whole_stream(it, Shaping::Ignored))
            })
            .collect::<Outcome<Vec<_>>>()?;
        let kind = match parts[0].kind {
            kind if parts.iter().all(|it| it.kind == kind) => kind,
            _ => provided(parts.iter().all(|it| it.kind != Kind::Text))
                .map(|()| self.sum_kind(&parts))?,
        };
        let zero = self.graph.int(0);
        let length = parts
            .iter()
            .fold(zero, |length, part| self.graph.binary(IntOp::Add, length, part.length));
        if kind != Kind::Text
            && self.unrolled(length).is_some()
            && parts.iter().all(|it| self.unrolled(it.length).is_some())
        {
            let mut elements = Vec::new();
            for part in &parts {
                self.fold(part, [], |this, [], element, _| {
                    elements.push(this.coerce(element, part.kind, kind));
                    []
                });
            }
            provided(!elements.is_empty())?;
            return self.deliver(inst, self.new_stream(kind, length, Source::Listed(elements)));
        }
        self.require_unsharable(inst, length);
        let whole = Stream {
            seen: inst.feedback.seen.get(),
            ..self.new_stream(kind, length, Source::Constant(zero))
        };
        let mut run = self.allocate_like(&whole);
        for part in &parts {
            self.fold(part, [], |this, [], element, cursor| {
                let element = this.coerce(element, part.kind, kind);
                this.write(&run, kind, cursor.position, element);
                []
            });
            run.start = self.graph.binary(IntOp::Add, run.start, part.length);
        }
        Ok(Val::Boxed(self.as_value(run.of, &whole)))
    }

    /// Strings that are all constants as a vector, which is built just once.
    fn constant_texts(&mut self, arguments: &[Slot]) -> Option<Val> {
        let prototype = self.call().prototype.clone();
        let text = |&slot: &Slot| match prototype.operand(slot) {
            Operand::Constant(poliz_runtime::Value::Text(text)) => Some(Some(text.clone())),
            _ => None,
        };
        let texts = arguments.iter().map(text).collect::<Option<Vec<_>>>()?;
        Some(self.lasting_constant(poliz_runtime::Value::vector(texts)))
    }

    /// The matrix whose lines are some short vectors of one length.
    pub(super) fn bound(&mut self, arguments: &[Slot], lines: Lines) -> Outcome<Stream> {
        let (mut elements, mut lengths) = (Vec::new(), Vec::new());
        for &argument in arguments {
            let line = self.plain(argument)?;
            let line = self.short(&line).ok_or(Stop::Unsupported)?.elements;
            lengths.push(line.len());
            elements.extend(line);
        }
        provided(
            elements.len() <= super::MOST_UNROLLED && lengths.iter().all(|&it| it == lengths[0]),
        )?;
        let [rows, columns, length] =
            [lengths[0], lengths.len(), elements.len()].map(|it| self.graph.size(it));
        let matrix = Stream {
            shape: Some([rows, columns]),
            ..self.new_stream(Kind::Number, length, Source::Listed(elements))
        };
        if lines == Lines::Rows { self.transposed(matrix) } else { Ok(matrix) }
    }
}
