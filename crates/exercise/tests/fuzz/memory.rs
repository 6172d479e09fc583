//! An allocator that notices when a small input asks for a great deal of memory.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};

/// The most that may be in use at once. More is refused, which ends the program before it harms the machine.
const MAX_IN_USE: usize = 3 << 30;

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);
/// The seed of the input that is being tried, to name if the program has to end.
static SEED: AtomicU64 = AtomicU64::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: all the memory comes from the system's allocator and goes back to it, with the same layout.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if IN_USE.load(Relaxed).saturating_add(layout.size()) > MAX_IN_USE {
            _ = writeln!(std::io::stderr(), "seed {} asks for over 3 GB", SEED.load(Relaxed));
            return std::ptr::null_mut();
        }
        PEAK.fetch_max(IN_USE.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller's promises about `layout` are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: `alloc` had this memory from the system, with this layout.
        unsafe { System.dealloc(memory, layout) }
    }
}

/// Does the work for a seed, and gives with its result the most megabytes that it added to those in use.
pub fn measured<T>(seed: u64, work: impl FnOnce() -> T) -> (T, usize) {
    let before = IN_USE.load(Relaxed);
    SEED.store(seed, Relaxed);
    PEAK.store(before, Relaxed);
    let result = work();
    (result, PEAK.load(Relaxed).saturating_sub(before) >> 20)
}
