//! Closes the gaps that a filter leaves.

/// Appends the numbers whose marks are all ones. The others are zero.
pub(super) fn append(numbers: &[f64], marks: &[u8], kept: &mut Vec<f64>) {
    assert!(marks.len() == numbers.len() && kept.spare_capacity_mut().len() >= numbers.len());
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
        // SAFETY: the processor has the instructions, and there is room.
        return unsafe { append_by_fours(numbers, marks, kept) };
    }
    append_singly(numbers, marks, kept);
}

/// Writes every number and counts only those that are kept, since a branch would be hard to predict.
fn append_singly(numbers: &[f64], marks: &[u8], kept: &mut Vec<f64>) {
    let (room, mut count) = (kept.spare_capacity_mut(), 0);
    for (&number, mark) in numbers.iter().zip(marks) {
        room[count].write(number);
        count += usize::from(mark & 1);
    }
    // SAFETY: that many have been written.
    unsafe { kept.set_len(kept.len() + count) };
}

/// # Safety
/// `kept` must have room for all the numbers.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,popcnt")]
unsafe fn append_by_fours(numbers: &[f64], marks: &[u8], kept: &mut Vec<f64>) {
    use std::arch::x86_64::*;
    /// For each set of four marks, the halves of the marked numbers, in order.
    static SHUFFLES: [[u32; 8]; 16] = {
        let (mut shuffles, mut at) = ([[0; 8]; 16], 0);
        while at < 16 * 8 {
            let (mask, half) = (at / 8_usize, at % 8);
            let earlier = (mask & ((1 << (half / 2)) - 1)).count_ones() as usize;
            shuffles[mask][2 * earlier + half % 2] = half as u32;
            at += 1;
        }
        shuffles
    };
    let ((groups, last_numbers), (group_marks, last_marks)) =
        (numbers.as_chunks::<4>(), marks.as_chunks::<4>());
    let mut length = kept.len();
    // SAFETY: a group is read whole, and written no further on than it would be with no gaps.
    unsafe {
        for (group, marks) in groups.iter().zip(group_marks) {
            let mask = _mm_movemask_epi8(_mm_cvtsi32_si128(i32::from_le_bytes(*marks))) as usize;
            let shuffle = _mm256_loadu_si256(SHUFFLES[mask % 16].as_ptr().cast());
            let group = _mm256_loadu_si256(group.as_ptr().cast());
            let packed = _mm256_permutevar8x32_epi32(group, shuffle);
            _mm256_storeu_si256(kept.as_mut_ptr().add(length).cast(), packed);
            length += mask.count_ones() as usize;
        }
        kept.set_len(length);
    }
    append_singly(last_numbers, last_marks, kept);
}

#[cfg(test)]
mod tests {
    /// Every pattern of marks on two groups and a remainder.
    fn keeps_the_marked_numbers(append: fn(&[f64], &[u8], &mut Vec<f64>)) {
        const COUNT: usize = 11;
        let numbers: [f64; COUNT] = std::array::from_fn(|at| (at as f64 + 0.5).sqrt());
        for pattern in 0..1 << COUNT {
            let is_marked = |at: &usize| pattern >> at & 1 == 1;
            let marks: [u8; COUNT] = std::array::from_fn(|at| u8::from(is_marked(&at)) * u8::MAX);
            let mut kept = Vec::with_capacity(1 + COUNT);
            kept.push(-1.0);
            append(&numbers, &marks, &mut kept);
            let marked = (0..COUNT).filter(is_marked).map(|at| numbers[at]);
            assert_eq!(kept, [-1.0].into_iter().chain(marked).collect::<Vec<_>>());
        }
    }

    #[test]
    fn one_at_a_time() {
        keeps_the_marked_numbers(super::append_singly);
    }

    /// On x86-64 with AVX2, that is four at a time.
    #[test]
    fn in_the_way_that_the_processor_allows() {
        keeps_the_marked_numbers(super::append);
    }
}
