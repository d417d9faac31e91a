//! The login button: its options, its link and its content.
//!
//! The loader finds mount points and gives each an empty link in a shadow root. A [`Button`]
//! takes that link over. Text that comes from the page stays in JavaScript values throughout,
//! which keeps string code out of the download.

mod button;
mod dom;
mod link;
mod locale;
mod options;

pub use button::Button;

/// A kilobyte smaller than the standard allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
#[expect(unsafe_code, reason = "this target has one thread")]
static ALLOCATOR: lol_alloc::AssumeSingleThreaded<lol_alloc::FreeListAllocator> =
    unsafe { lol_alloc::AssumeSingleThreaded::new(lol_alloc::FreeListAllocator::new()) };
