//! A thread that answers slow requests one after another.

use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use lsp_server::RequestId;
use search::Interrupt;
use serde_json::Value;

/// As much as the main thread has.
const STACK_SIZE: usize = 8 << 20;

pub(super) struct Job {
    pub id: RequestId,
    /// Raised when nobody waits for the answer any more.
    pub cancelled: Interrupt,
    pub work: Box<dyn FnOnce() -> Value + Send>,
}

pub(super) struct Answered {
    pub id: RequestId,
    pub cancelled: Interrupt,
    /// `None` if the work panicked.
    pub result: Option<Value>,
}

pub(super) struct Worker(Sender<Job>);

impl Worker {
    pub(super) fn start(deliver: Arc<dyn Fn(Answered) + Send + Sync>) -> Worker {
        let (sender, jobs) = mpsc::channel::<Job>();
        let serve = move || {
            for Job { id, cancelled, work } in jobs {
                if !cancelled.is_raised() {
                    let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).ok();
                    deliver(Answered { id, cancelled, result });
                }
            }
        };
        std::thread::Builder::new()
            .stack_size(STACK_SIZE)
            .spawn(serve)
            .expect("the system has a thread to spare");
        Worker(sender)
    }

    pub(super) fn submit(&self, job: Job) {
        self.0.send(job).expect("the thread lives as long as its sender");
    }
}
