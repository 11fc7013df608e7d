use std::sync::{Mutex, PoisonError};

/// A value for each thread of the pool, made when the thread first asks for it.
pub struct PerThread<T>(Vec<Slot<T>>);

/// Aligned, so that two threads' locks never share a cache line.
#[repr(align(128))]
struct Slot<T>(Mutex<Option<T>>);

impl<T> Default for PerThread<T> {
    fn default() -> Self {
        Self((0..rayon::current_num_threads()).map(|_| Slot(Mutex::new(None))).collect())
    }
}

impl<T: Default> PerThread<T> {
    /// `work` must not call rayon, which could run another task on this thread meanwhile.
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        let slot = &self.0[rayon::current_thread_index().unwrap_or(0) % self.0.len()];
        let mut value = slot.0.lock().unwrap_or_else(PoisonError::into_inner);
        work(value.get_or_insert_with(T::default))
    }
}
