//! Chooses where in a cache line a function starts. A short loop that crosses a line's end can take
//! half as long again, and Cranelift does not align loops.

use cranelift::codegen::CompiledCode;
use std::ops::Range;

/// The size of a cache line.
pub const LINE: u32 = 64;
/// What the function's constants are aligned to.
const STEP: usize = 16;

/// How many bytes into a line the code should start.
pub fn padding(code: &CompiledCode) -> u32 {
    let end_of = |block| {
        let next = code.bb_starts.partition_point(|&start| start <= block);
        code.bb_starts.get(next).copied().unwrap_or(code.buffer.total_size())
    };
    let back = code.bb_edges.iter().filter(|(from, to)| to <= from);
    best_padding(&back.map(|&(from, to)| to..end_of(from)).collect::<Vec<_>>())
}

/// The shorter a loop, the more one line more costs it.
fn best_padding(loops: &[Range<u32>]) -> u32 {
    let cost = |&padding: &u32| {
        let of_loop = |span: &Range<u32>| {
            let lines = (span.end + padding).div_ceil(LINE) - (span.start + padding) / LINE;
            (u64::from(lines) << 32) / (span.len() as u64).max(1).pow(2)
        };
        loops.iter().map(of_loop).sum::<u64>()
    };
    (0..LINE).step_by(STEP).min_by_key(cost).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::best_padding;

    #[test]
    fn the_shortest_loop_gets_a_line_to_itself() {
        assert_eq!(best_padding(&[]), 0);
        assert_eq!(best_padding(&[0..128, 50..90]), 16);
    }
}
