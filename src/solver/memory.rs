use super::SolveError;

/// Refuses a plan that will not fit, before any of it is allocated.
pub fn ensure(needed: u64, remedy: &'static str) -> Result<(), SolveError> {
    let available = available(needed);
    if needed <= available {
        Ok(())
    } else {
        Err(SolveError::TooLarge { needed, available, remedy })
    }
}

/// Asks the allocator, as a browser does not say how far it will let memory grow. This also grows
/// the heap in a few large steps, where each small one would stall every thread.
#[cfg(target_arch = "wasm32")]
fn available(needed: u64) -> u64 {
    /// Of the 4 GiB that a module can address, some must stay free for results.
    const MOST: u64 = 3_600_000_000;
    const PIECE: u64 = 1 << 26;
    if needed > MOST {
        return MOST;
    }
    let mut pieces = Vec::new();
    let mut reserved = 0;
    while reserved < needed {
        let (mut piece, size) = (Vec::<u8>::new(), PIECE.min(needed - reserved));
        if piece.try_reserve_exact(size as usize).is_err() {
            break;
        }
        pieces.push(std::hint::black_box(piece));
        reserved += size;
    }
    reserved
}

/// Only Linux is asked. Elsewhere the system swaps or refuses by itself.
#[cfg(not(target_arch = "wasm32"))]
fn available(_needed: u64) -> u64 {
    let info = std::fs::read_to_string("/proc/meminfo").unwrap_or_default();
    let line = info.lines().find_map(|line| line.strip_prefix("MemAvailable:"));
    let kilobytes = line.and_then(|line| line.split_whitespace().next()?.parse::<u64>().ok());
    kilobytes.map_or(u64::MAX, |kilobytes| 1024 * kilobytes)
}
