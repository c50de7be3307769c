//! Turns the first Ctrl-C into a wish to stop, and lets a later one end the process.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use signal_hook::consts::SIGINT;
use signal_hook::flag::{register, register_conditional_default};

/// Wrappers such as `timeout` pass one signal on twice, so a second one this soon is only an echo.
const ECHO: Duration = Duration::from_millis(250);

/// A flag that the first Ctrl-C sets. If that cannot be set up, it ends the process as usual.
pub fn flag() -> Arc<AtomicBool> {
    let [is_wished, is_insisted] = [(); 2].map(|()| Arc::<AtomicBool>::default());
    let _ = register_conditional_default(SIGINT, is_insisted.clone())
        .and_then(|_| register(SIGINT, is_wished.clone()));
    let watched = is_wished.clone();
    thread::spawn(move || {
        while !watched.load(Ordering::Relaxed) {
            thread::sleep(ECHO);
        }
        thread::sleep(ECHO);
        is_insisted.store(true, Ordering::Relaxed);
    });
    is_wished
}
