//! The core as a WebAssembly module: each request in JSON gets one response in JSON.
//!
//! A request carries all that it needs, and what the module keeps is only a cache or a search in progress. The page can
//! therefore end a worker at any moment, and lose nothing. `page/protocol.ts` has the same types in TypeScript.

mod editor;
mod offsets;
mod pictures;
mod prompt;
mod transcript;

use cumin::Cumin;
use cumin_core::reports::translate::Stage;
use frontend::Dialect;
use salt::Salt;
use serde::Deserialize;
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use editor::Editor;
use pictures::TreeRequest;
use prompt::{Context, Prompt, Search};

/// A file of the page. Its name tells its language.
#[derive(Clone, Deserialize, PartialEq, Eq)]
struct File {
    name: String,
    text: String,
}

impl File {
    fn dialect(&self) -> Dialect {
        Dialect::of_path(&self.name).unwrap_or(Dialect::Cumin)
    }
}

#[derive(Deserialize)]
#[serde(remote = "Stage", rename_all = "lowercase")]
enum StageName {
    Literal,
    Simplified,
    Tightened,
}

/// Places count in UTF-16, as JavaScript does.
#[derive(Deserialize)]
#[serde(tag = "method", content = "params", rename_all = "camelCase")]
enum Request {
    Decode {
        name: String,
        bytes: Vec<u8>,
    },
    Problems {
        file: File,
    },
    Hover {
        file: File,
        at: usize,
    },
    Complete {
        file: File,
        at: usize,
    },
    CompleteEntry {
        file: File,
        typed: String,
    },
    Format {
        file: File,
    },
    Verdicts {
        file: File,
    },
    Translate {
        file: File,
        #[serde(with = "StageName")]
        level: Stage,
    },
    Split {
        file: File,
        text: String,
    },
    Run {
        context: Context,
        entry: String,
    },
    Advance {
        results: u32,
    },
    Stop {},
    Tree {
        tree: TreeRequest,
    },
    Derive {
        tree: TreeRequest,
        node: usize,
    },
}

#[wasm_bindgen]
#[derive(Default)]
pub struct Engine {
    editor: Editor,
    cumin: Prompt<Cumin>,
    salt: Prompt<Salt>,
    search: Option<Box<dyn Search>>,
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Engine {
        // A panic would otherwise look like running out of memory.
        std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
        Engine::default()
    }

    pub fn answer(&mut self, request: &str) -> Result<String, String> {
        let request = serde_json::from_str(request).map_err(|error| error.to_string())?;
        Ok(self.respond(request).to_string())
    }
}

impl Engine {
    fn respond(&mut self, request: Request) -> Value {
        match request {
            Request::Decode { name, bytes } => json!(editor::decode(&name, &bytes)),
            Request::Problems { file } => json!(self.editor.open(file).problems()),
            Request::Hover { file, at } => json!(self.editor.open(file).hover(at)),
            Request::Complete { file, at } => json!(self.editor.open(file).completions(at)),
            Request::CompleteEntry { file, typed } => json!(self.editor.open(file).entry_completions(&typed)),
            Request::Format { file } => json!(self.editor.open(file).formatted()),
            Request::Verdicts { file } => json!(self.editor.open(file).verdicts()),
            Request::Translate { file, level } => json!(editor::translation(&file, level)),
            Request::Split { file, text } => match file.dialect() {
                Dialect::Cumin => json!(prompt::split::<Cumin>(text)),
                Dialect::Salt => json!(prompt::split::<Salt>(text)),
            },
            Request::Run { context, entry } => {
                self.search = None;
                match context.file.dialect() {
                    Dialect::Cumin => json!(self.cumin.run(context, &entry, &mut self.search)),
                    Dialect::Salt => json!(self.salt.run(context, &entry, &mut self.search)),
                }
            }
            Request::Advance { results } => json!(self.search.as_mut().map(|search| search.advance(results))),
            Request::Stop {} => json!(self.search.take().map(|search| search.stop())),
            Request::Tree { tree } => json!(pictures::tree(&mut self.cumin, &tree)),
            Request::Derive { tree, node } => json!(pictures::derivation(&mut self.cumin, &tree, node)),
        }
    }
}
