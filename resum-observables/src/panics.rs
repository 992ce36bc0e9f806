//! Turns a panic in a user's definition into a message.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    /// Whether this thread is inside [`caught`].
    static CATCHING: Cell<bool> = const { Cell::new(false) };
    /// Where its last panic happened.
    static PLACE: Cell<Option<String>> = const { Cell::new(None) };
}

static HOOK: Once = Once::new();

/// Keeps the panics that become errors off standard error, where every thread would print one. All
/// others go to the hook that was there before.
#[cold]
fn install_hook() {
    // The hook cannot be changed during a panic, and a program that aborts must say why.
    if std::thread::panicking() || !cfg!(panic = "unwind") {
        return;
    }
    HOOK.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if CATCHING.get() {
                PLACE.set(info.location().map(ToString::to_string));
            } else {
                previous(info);
            }
        }));
    });
}

#[cold]
fn message(payload: &(dyn Any + Send)) -> String {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    let text = owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("it panicked");
    PLACE.take().map_or_else(|| text.to_owned(), |place| format!("{text} (at {place})"))
}

/// What `work` returns, or the message of its panic.
#[inline]
pub(crate) fn caught<R>(work: impl FnOnce() -> R) -> Result<R, String> {
    if !HOOK.is_completed() {
        install_hook();
    }
    let outer = CATCHING.replace(true);
    // A definition has only shared access to itself and to the event, and the run ends with the error.
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    CATCHING.set(outer);
    result.map_err(|payload| message(&*payload))
}
