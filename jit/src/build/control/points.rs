//! Where control goes from a point, and what is then open. The region and the builder both ask here.

use crate::build::region::Point;
use crate::build::usage::successors;
use poliz_runtime::code::{Action, NextLoop, Pc, Prototype};

/// How many openings may be virtual before a subroutine is called for real.
const DEEPEST: usize = 8;

/// A virtual opening.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Opened {
    /// With where it returns to.
    Subroutine(Pc),
    /// With the instruction that has opened it.
    Loop(Pc),
}

/// The instructions that have opened the loops of the current subroutine, outermost first.
pub fn visible_loops(opened: &[Opened]) -> Vec<Pc> {
    let opener = |it: &Opened| if let Opened::Loop(pc) = *it { Some(pc) } else { None };
    let mut loops: Vec<Pc> = opened.iter().rev().map_while(opener).collect();
    loops.reverse();
    loops
}

pub fn inlines_call(opened: &[Opened], back: Pc, inlines_subroutines: bool) -> bool {
    inlines_subroutines && opened.len() < DEEPEST && !opened.contains(&Opened::Subroutine(back))
}

/// Where the virtual loop that a `NEXT` steps comes among the openings, and what has opened it.
pub fn stepped(prototype: &Prototype, opened: &[Opened], next: &NextLoop) -> Option<(usize, Pc)> {
    let loops = visible_loops(opened);
    let at = loops
        .iter()
        .rposition(|&pc| next.counter.is_none_or(|it| it == prototype.code[pc as usize].result))?;
    Some((opened.len() - loops.len() + at, loops[at]))
}

/// Whether the virtual openings go to the real stack before a point's instruction.
pub fn must_spill(
    prototype: &Prototype,
    Point { opened, pc }: &Point,
    inlines_subroutines: bool,
) -> bool {
    let (inst, loops) = (&prototype.code[*pc as usize], visible_loops(opened));
    let has_strayed = || {
        loops.iter().any(|&start| !(start + 1..prototype.code[start as usize].target).contains(pc))
    };
    match &inst.action {
        Action::Loop(_) | Action::Gosub => {
            has_strayed()
                || (!inlines_subroutines
                    && matches!(inst.action, Action::Gosub)
                    && !opened.is_empty())
        }
        Action::OpenLoop => {
            has_strayed()
                || loops.iter().any(|&it| prototype.code[it as usize].result == inst.result)
        }
        Action::Compute(poliz_runtime::code::Operation::Service(service)) => {
            !opened.is_empty() && service.name.starts_with("control.")
        }
        _ => false,
    }
}

pub fn next_points(prototype: &Prototype, point: &Point, inlines_subroutines: bool) -> Vec<Point> {
    let (&Point { ref opened, pc }, inst) = (point, &prototype.code[point.pc as usize]);
    let at = |opened: &[Opened], pc| Point { opened: opened.to_vec(), pc };
    let within = |opening, pc| Point { opened: [opened, &[opening][..]].concat(), pc };
    let called = |target| match inlines_call(opened, pc + 1, inlines_subroutines) {
        true => within(Opened::Subroutine(pc + 1), target),
        false => at(&[], target),
    };
    let (next, outer) =
        (successors(inst, pc).into_iter(), &opened[..opened.len() - visible_loops(opened).len()]);
    match &inst.action {
        _ if must_spill(prototype, point, inlines_subroutines) => vec![at(&[], pc)],
        Action::Gosub => vec![called(inst.target)],
        Action::Switch { subroutine: true, complete, .. } => {
            let mut points: Vec<Point> = next.map(called).collect();
            points.extend((!complete).then(|| at(opened, pc + 1)));
            points
        }
        Action::OpenLoop => vec![within(Opened::Loop(pc), pc + 1), at(opened, inst.target)],
        Action::Resume(_) if let [outer @ .., Opened::Subroutine(back)] = outer => {
            vec![at(outer, *back)]
        }
        Action::NextLoop(next)
            if let Some((position, start)) = stepped(prototype, opened, next) =>
        {
            vec![at(&opened[..=position], start + 1), at(&opened[..position], pc + 1)]
        }
        Action::NextLoop(_) if !outer.is_empty() => vec![],
        Action::Resume(_) | Action::NextLoop(_) => next.map(|pc| at(&[], pc)).collect(),
        _ => next.map(|pc| at(opened, pc)).collect(),
    }
}
