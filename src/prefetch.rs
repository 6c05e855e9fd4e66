//! Fetching from memory ahead of need.

/// Brings the items into the cache. The processor does that by itself only for a walk in order, and
/// fetching many lines at once takes about as long as fetching one. `probe` reads any part of an item.
#[inline(always)]
pub fn read_ahead<T>(items: &[T], probe: impl Fn(&T) -> u32) {
    const LINE_BYTES: usize = 64;
    let lines = items.chunks(LINE_BYTES / size_of::<T>());
    std::hint::black_box(lines.fold(0, |all, line| all | probe(&line[0])));
}

/// As many of those items as there are.
#[inline]
pub fn stretch<T>(items: &[T], start: usize, length: usize) -> &[T] {
    let rest = items.get(start..).unwrap_or_default();
    &rest[..length.min(rest.len())]
}
