//! Parallel loops on rayon's current pool.
//!
//! rayon's own iterators put a copy of its scheduler into every loop that uses them, which costs
//! compile time and download. These pass their work to one shared copy.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

type Job<'a> = &'a mut (dyn FnMut() + Send);

#[inline(never)]
fn run_both(first: Job, second: Job) {
    rayon::join(first, second);
}

fn run_on_threads(count: usize, job: &(dyn Fn() + Sync)) {
    if count <= 1 {
        return job();
    }
    let half = count / 2;
    run_both(&mut || run_on_threads(half, job), &mut || run_on_threads(count - half, job));
}

/// Runs two jobs side by side.
pub fn join<A: Send, B: Send>(
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut a, mut b, mut results) = (Some(a), Some(b), (None, None));
    run_both(&mut || results.0 = a.take().map(|a| a()), &mut || results.1 = b.take().map(|b| b()));
    results.0.zip(results.1).expect("both have run")
}

/// Runs `work` on a thread of the pool, which spares each parallel loop in it the trip there.
pub fn in_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    join(work, || ()).0
}

/// Each thread takes one item at a time under a lock, so an item should be microseconds of work.
pub fn for_each<T>(items: impl Iterator<Item = T> + Send, work: impl Fn(T) + Sync) {
    let threads = rayon::current_num_threads().min(items.size_hint().1.unwrap_or(usize::MAX));
    let items = Mutex::new(items.fuse());
    let next = || items.lock().unwrap_or_else(PoisonError::into_inner).next();
    run_on_threads(threads, &|| {
        while let Some(item) = next() {
            apart(&work, item);
        }
    });
}

/// A browser optimises a function only between calls. Inlined into its loop, `work` would stay slow.
#[inline(never)]
fn apart<T>(work: &impl Fn(T), item: T) {
    work(item);
}

/// Calls `work` with each item and its index. A thread takes `batch` of them at a time.
pub fn update<T: Send>(items: &mut [T], batch: usize, work: impl Fn(usize, &mut T) + Sync) {
    for_each(items.chunks_mut(batch).enumerate(), |(at, items)| {
        for (index, item) in items.iter_mut().enumerate() {
            work(at * batch + index, item);
        }
    });
}

/// The result for each index below `count`. A thread takes `batch` of them at a time.
pub fn map<T: Send>(count: usize, batch: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    extend(count, batch, |index, results| results.push(work(index)))
}

/// One result for each range of `batch` indices below `count`.
pub fn map_batches<T: Send>(
    count: usize,
    batch: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
) -> Vec<T> {
    map(count.div_ceil(batch), 1, |at| work(at * batch..count.min((at + 1) * batch)))
}

/// Like [`map`], but each index adds any number of results.
pub fn extend<T: Send>(
    count: usize,
    batch: usize,
    work: impl Fn(usize, &mut Vec<T>) + Sync,
) -> Vec<T> {
    let mut batches = Vec::new();
    batches.resize_with(count.div_ceil(batch), Vec::new);
    for_each(batches.iter_mut().enumerate(), |(at, results)| {
        results.reserve(batch);
        for index in at * batch..count.min((at + 1) * batch) {
            work(index, results);
        }
    });
    let mut all = Vec::with_capacity(batches.iter().map(Vec::len).sum());
    for mut results in batches {
        all.append(&mut results);
    }
    all
}

/// [`map`] over a slice.
pub fn map_each<I: Sync, T: Send>(
    items: &[I],
    batch: usize,
    work: impl Fn(&I) -> T + Sync,
) -> Vec<T> {
    map(items.len(), batch, |index| work(&items[index]))
}
