//! Frees cycles of references, which counting cannot.
//!
//! Values are immutable while they are shared, so only a store into a cell can close a cycle. The
//! collector holds each cell that has been given a container. From time to time it walks all that
//! those reach, and subtracts the references found from each object's count. What has none left
//! over, and is not reached from something that has, is garbage.

use crate::{Cell, Shared, Value, memory};
use rustc_hash::FxHashMap;
use std::slice::from_ref;

/// Between collections at least this many bytes are allocated and kept.
const LEAST_GROWTH: usize = 1 << 20;
/// And at least this many for each reference that the last one had to follow in living objects.
const GROWTH_PER_STEP: usize = 64;

pub(crate) struct Collector {
    cells: Vec<Value>,
    /// The least that has been held, as headroom, at any store since the last collection.
    headroom: isize,
    growth: usize,
}

impl Collector {
    pub(crate) fn new() -> Collector {
        Collector { cells: Vec::new(), headroom: isize::MIN, growth: LEAST_GROWTH }
    }

    /// Notes that `cell` has been given a container.
    #[inline]
    pub(crate) fn track(&mut self, cell: &Shared<Cell>) {
        if cell.tracked.replace(true) {
            return;
        }
        self.cells.push(Value::Cell(cell.clone()));
        self.headroom = self.headroom.max(memory::headroom());
        if self.headroom.abs_diff(memory::headroom()) > self.growth {
            self.collect();
        }
    }

    #[cold]
    pub(crate) fn collect(&mut self) {
        let mut graph = Graph::default();
        let tracked = self.cells.len();
        self.cells.drain(..).for_each(|cell| _ = graph.add(cell));
        graph.explore();
        let (alive, steps) = graph.mark();
        for (at, (object, alive)) in graph.objects.into_iter().zip(alive).enumerate() {
            match &object {
                Value::Cell(cell) if !alive => drop(cell.take()),
                _ if at < tracked => self.cells.push(object),
                _ => {}
            }
        }
        self.headroom = memory::headroom();
        self.growth = LEAST_GROWTH.max(steps * GROWTH_PER_STEP);
    }
}

impl Drop for Collector {
    fn drop(&mut self) {
        for object in &self.cells {
            if let Value::Cell(cell) = object {
                drop(cell.take());
            }
        }
    }
}

/// Containers, each held once more than before, and the references among them.
#[derive(Default)]
struct Graph {
    objects: Vec<Value>,
    by_address: FxHashMap<usize, usize>,
    /// How many of the references to each object come from the others.
    internal: Vec<usize>,
}

impl Graph {
    fn add(&mut self, object: Value) -> usize {
        *self.by_address.entry(object.address()).or_insert_with(|| {
            self.objects.push(object);
            self.internal.push(0);
            self.objects.len() - 1
        })
    }

    fn explore(&mut self) {
        let mut next = 0;
        while let Some(object) = self.objects.get(next).cloned() {
            // A vector that still shares its elements counts as held from outside.
            crate::with_vector!(&object, |vector| vector.reclaim(), ());
            contents(&object, |inner| {
                let at = self.add(inner.clone());
                self.internal[at] += 1;
            });
            next += 1;
        }
    }

    /// Which objects are alive, and how many references those hold.
    fn mark(&self) -> (Vec<bool>, usize) {
        let held_outside = |(object, internal): (&Value, &usize)| {
            object.count().is_some_and(|count| count.get() > internal + 1)
        };
        let mut alive: Vec<bool> =
            self.objects.iter().zip(&self.internal).map(held_outside).collect();
        let mut waiting: Vec<usize> = (0..alive.len()).filter(|&at| alive[at]).collect();
        let mut steps = 0;
        while let Some(at) = waiting.pop() {
            steps += 1 + contents(&self.objects[at], |inner| {
                let at = self.by_address[&inner.address()];
                if !std::mem::replace(&mut alive[at], true) {
                    waiting.push(at);
                }
            });
        }
        (alive, steps)
    }
}

/// Visits the containers that `object` holds, and says how many values it holds in all.
fn contents(object: &Value, mut visit: impl FnMut(&Value)) -> usize {
    let mut all = |values: &[Value]| {
        values.iter().filter(|value| value.is_container()).for_each(&mut visit);
        values.len()
    };
    match object {
        Value::Cell(cell) => all(&[cell.get()]),
        Value::Closure(closure) => all(closure.captures()),
        Value::Array(array) => all(array.unpacked()),
        Value::Functions(functions) => all(functions),
        Value::List(list) => {
            all(list.items()) + list.attributes.values().map(from_ref).map(all).sum::<usize>()
        }
        Value::Object(it) | Value::Wrapped(it) => {
            it.attributes.values().chain([&it.data]).map(from_ref).map(all).sum()
        }
        Value::Environment(environment) => all(&environment.values()),
        Value::Promise(promise) => all(&[Value::Cell(promise.state.clone())]),
        Value::View(view) => all(from_ref(&view.source().0)),
        _ => 0,
    }
}
