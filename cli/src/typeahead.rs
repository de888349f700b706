//! What was typed while a search ran. It is meant for the next prompt, so the pager must not take it for its keys.

use std::cell::RefCell;

thread_local! {
    static TYPED: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Sets aside what waits in the terminal, unless that is only Space or Enter, held down for the pager.
pub(crate) fn set_aside() {
    let bytes = waiting_bytes().unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes).replace('\r', "\n");
    if !text.trim().is_empty() {
        TYPED.with_borrow_mut(|typed| {
            typed.extend(text.chars().filter(|c| c.is_whitespace() || !c.is_control()))
        });
    }
}

pub(crate) enum Typed {
    Line(String),
    /// The start of a line, which may be empty.
    Start(String),
}

pub(crate) fn take() -> Typed {
    TYPED.with_borrow_mut(|typed| match typed.find('\n') {
        Some(end) => Typed::Line(typed.drain(..=end).filter(|c| *c != '\n').collect()),
        None => Typed::Start(std::mem::take(typed)),
    })
}

#[cfg(unix)]
fn waiting_bytes() -> std::io::Result<Vec<u8>> {
    use rustix::termios::{LocalModes, OptionalActions, SpecialCodeIndex, tcgetattr, tcsetattr};

    let input = std::io::stdin();
    let usual = tcgetattr(&input)?;
    // In this mode a read returns at once, with unfinished lines too.
    let mut immediate = usual.clone();
    immediate.local_modes.remove(LocalModes::ICANON);
    immediate.special_codes[SpecialCodeIndex::VMIN] = 0;
    immediate.special_codes[SpecialCodeIndex::VTIME] = 0;
    tcsetattr(&input, OptionalActions::Now, &immediate)?;
    let (mut bytes, mut chunk) = (Vec::new(), [0; 1024]);
    while let Ok(length @ 1..) = rustix::io::read(&input, &mut chunk) {
        bytes.extend(&chunk[..length]);
    }
    // The bytes are out of the terminal by now, and are kept whether or not this works.
    let _ = tcsetattr(&input, OptionalActions::Now, &usual);
    Ok(bytes)
}

#[cfg(not(unix))]
fn waiting_bytes() -> std::io::Result<Vec<u8>> {
    Ok(Vec::new())
}
