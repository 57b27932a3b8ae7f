//! The worker threads. They start when work first needs them, and work goes on without them.

use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The pool, unless there is one core or threads cannot start.
pub(crate) fn pool() -> Option<&'static ThreadPool> {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
    let start = || {
        let cores = std::thread::available_parallelism().ok().filter(|cores| cores.get() > 1)?;
        ThreadPoolBuilder::new().num_threads(cores.get()).build().ok()
    };
    POOL.get_or_init(start).as_ref()
}

/// Has this thread and the workers share out the numbers below `count`. Each runs `work` once, with
/// an iterator over its share.
pub(crate) fn share(count: usize, work: impl Fn(&mut dyn Iterator<Item = usize>) + Sync) {
    let next = AtomicUsize::new(0);
    let take_part = || {
        work(
            &mut std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&it| it < count),
        )
    };
    let Some(pool) = pool() else { return take_part() };
    pool.in_place_scope(|scope| {
        (1..pool.current_num_threads().min(count)).for_each(|_| scope.spawn(|_| take_part()));
        take_part();
    });
}
