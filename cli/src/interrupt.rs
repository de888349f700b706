//! Ctrl+C.

use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::Duration;

use search::Interrupt;

use crate::failure::INTERRUPTED;

/// How long a command gets to write out its results before it is ended from outside.
const GRACE: Duration = Duration::from_millis(50);

static FLAG: LazyLock<Interrupt> = LazyLock::new(Interrupt::default);
static POSTPONED: Mutex<()> = Mutex::new(());

pub(crate) fn flag() -> &'static Interrupt {
    &FLAG
}

/// From now on Ctrl+C raises the flag, and ends the process even if that is busy or blocked.
pub(crate) fn ends_the_process() {
    handle(|| {
        FLAG.raise();
        std::thread::sleep(GRACE);
        postponed(|| std::process::exit(INTERRUPTED.into()))
    });
}

/// From now on Ctrl+C only raises the flag.
pub(crate) fn only_raises_the_flag() {
    handle(|| FLAG.raise());
}

/// Runs `work` to its end even if Ctrl+C comes in between.
pub(crate) fn postponed<R>(work: impl FnOnce() -> R) -> R {
    let _guard = POSTPONED.lock().unwrap_or_else(PoisonError::into_inner);
    work()
}

fn handle(handler: impl FnMut() + Send + 'static) {
    // Where no handler can be set, the system's own still ends the process.
    let _ = ctrlc::set_handler(handler);
}
