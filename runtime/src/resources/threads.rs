//! The worker threads. They start when work first needs them, and work goes on without them.

use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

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

/// Has this thread and the workers do `work` on each item.
pub(crate) fn each<T: Send>(items: &mut [T], work: impl Fn(&mut T) + Sync) {
    let items = Mutex::new(items.iter_mut());
    let left = || items.lock().unwrap_or_else(PoisonError::into_inner);
    let count = left().len();
    share(count, |turns| turns.filter_map(|_| left().next()).for_each(&work));
}
