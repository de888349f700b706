//! `cumin lsp`: a language server for CuMin and SaLT, after version 3.17 of the protocol.
//!
//! Each change analyses its file anew, which is fast enough. Only verdicts take long, so the requests that need them
//! go to the `background`, and a change to their file calls them off.

mod background;
mod places;
mod present;
mod server;
mod transport;

use std::sync::mpsc;

use cumin_core::{Failure, Fallible};

use background::Answered;
use server::{Phase, Server};
use transport::Incoming;

enum Event {
    Editor(Incoming),
    Background(Answered),
}

pub(crate) fn serve() -> Fallible {
    let (sender, events) = mpsc::channel();
    let from_editor = sender.clone();
    std::thread::spawn(move || {
        transport::listen(|incoming| from_editor.send(Event::Editor(incoming)).is_ok())
    });
    let mut server = Server::new(move |answered| drop(sender.send(Event::Background(answered))));
    for event in events {
        match event {
            Event::Background(answered) => server.finish(answered)?,
            Event::Editor(Incoming::Message(message)) => server.handle(message)?,
            Event::Editor(Incoming::Malformed(refusal)) => transport::send(&refusal)?,
            Event::Editor(Incoming::End) => server.hear_exit(),
        }
        match server.advance_shutdown()? {
            Phase::Ended { was_shut_down: true } => return Ok(()),
            Phase::Ended { was_shut_down: false } => break,
            _ => {}
        }
    }
    Err(Failure::Input("the editor left without a `shutdown` request".into()))
}
