//! Closes the gaps that a filter leaves.

/// Appends the numbers whose marks are all ones. The others are zero.
pub(super) fn append(numbers: &[f64], marks: &[u8], kept: &mut Vec<f64>) {
    assert!(marks.len() == numbers.len() && kept.spare_capacity_mut().len() >= numbers.len());
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("popcnt") {
        // SAFETY: the processor has the instructions, and there is room.
        return unsafe { append_by_eights(numbers, marks, kept) };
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
#[target_feature(enable = "avx512f,popcnt")]
unsafe fn append_by_eights(numbers: &[f64], marks: &[u8], kept: &mut Vec<f64>) {
    use std::arch::x86_64::*;
    let ((groups, last_numbers), (group_marks, last_marks)) =
        (numbers.as_chunks::<8>(), marks.as_chunks::<8>());
    let mut length = kept.len();
    // SAFETY: a group is read whole, and written no further on than it would be with no gaps.
    unsafe {
        for (group, marks) in groups.iter().zip(group_marks) {
            let mask = _mm_movemask_epi8(_mm_cvtsi64_si128(i64::from_le_bytes(*marks))) as u8;
            let packed = _mm512_maskz_compress_pd(mask, _mm512_loadu_pd(group.as_ptr()));
            _mm512_storeu_pd(kept.as_mut_ptr().add(length), packed);
            length += mask.count_ones() as usize;
        }
        kept.set_len(length);
    }
    append_singly(last_numbers, last_marks, kept);
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_way_keeps_the_marked_numbers() {
        let numbers: Vec<f64> = (0..27).map(f64::from).collect();
        let marks: Vec<u8> = (0..27).map(|at| if at % 3 == 2 { u8::MAX } else { 0 }).collect();
        for append in [super::append, super::append_singly] {
            let mut kept = Vec::with_capacity(28);
            kept.push(-1.0);
            append(&numbers, &marks, &mut kept);
            assert_eq!(kept, [-1.0, 2.0, 5.0, 8.0, 11.0, 14.0, 17.0, 20.0, 23.0, 26.0]);
        }
    }
}
