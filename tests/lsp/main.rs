//! `cumin lsp`, over the real protocol.

mod client;

use client::{Client, undecidable_functions};
use serde_json::{Value, json};

const PROGRAM: &str = "\
data Coin = Heads | Tails

-- Either side.
toss :: Coin
toss = choose Heads Tails

double :: Nat -> Nat
double n = let m = n in m + n

both :: (Coin, Coin)
both = Pair toss toss
";

fn range(line: usize, start: usize, end: usize) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

fn hover(client: &mut Client, line: usize, character: usize) -> String {
    client.at("hover", line, character)["contents"]["value"].as_str().unwrap_or_default().into()
}

fn field<'a>(items: &'a Value, key: &str) -> Vec<&'a str> {
    items.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap()).collect()
}

fn hints(client: &mut Client) -> Value {
    let id = client.request_hints();
    client.response(id)["result"].take()
}

#[test]
fn diagnostics_follow_the_text_and_count_in_utf16() {
    let mut client = Client::open("a.cumin", "f :: Nat\r\nf = {- 𝛌ö -} True\r\n");
    let error = &client.diagnostics[0];
    assert_eq!((&error["range"], &error["severity"]), (&range(1, 14, 18), &json!(1)));
    assert_eq!(error["message"], "expected `Nat`, but found `Bool`\nthis has type `Bool`");
    assert_eq!(error["relatedInformation"][0]["location"]["range"], range(0, 5, 8));
    assert_eq!(client.at("hover", 1, 14)["range"], range(1, 14, 18));
    client.change("f :: Nat -> Nat\nf x = 1\n");
    assert_eq!(client.diagnostics[0]["severity"], 2);
    client.edit("didClose", json!({}));
    assert_eq!((client.at("hover", 0, 0), &client.diagnostics), (Value::Null, &json!([])));
}

#[test]
fn hovers_give_types_comments_and_verdicts() {
    let mut client = Client::open("a.cumin", PROGRAM);
    assert!(
        hover(&mut client, 10, 13)
            .starts_with("```cumin\ntoss :: Coin\n```\n\nEither side.\n\n**nondeterministic**")
    );
    assert!(hover(&mut client, 6, 0).contains("**deterministic**"));
    assert!(hover(&mut client, 4, 8).contains("`a -> a -> Set a`"));
    assert_eq!(hover(&mut client, 7, 24), "```cumin\nm :: Nat\n```");
    assert_eq!(hover(&mut client, 10, 8), "```cumin\nPair :: forall a b. a -> b -> Pair a b\n```");
    assert_eq!(hover(&mut client, 3, 9), "```cumin\ndata Coin = Heads | Tails\n```\n\nCoin is a Data type");
    assert_eq!(client.at("hover", 1, 0), Value::Null);
}

#[test]
fn definitions_of_all_kinds_of_names() {
    let mut client = Client::open("a.cumin", PROGRAM);
    let mut definition = |line, character| client.at("definition", line, character)["range"].take();
    assert_eq!(definition(7, 24), range(7, 15, 16));
    assert_eq!(definition(7, 29), range(7, 7, 8));
    assert_eq!(definition(10, 13), range(3, 0, 4));
    assert_eq!(definition(4, 21), range(0, 20, 25));
    assert_eq!(definition(9, 10), range(0, 5, 9));
    assert_eq!(definition(4, 8), Value::Null, "the prelude is no file");
}

#[test]
fn symbols_and_hints() {
    let mut client = Client::open("a.cumin", PROGRAM);
    let symbols = client.ask("documentSymbol", json!({}));
    assert_eq!(field(&symbols, "name"), ["Coin", "toss", "double", "both"]);
    assert_eq!(field(&symbols[0]["children"], "name"), ["Heads", "Tails"]);
    let hints = hints(&mut client);
    assert_eq!(field(&hints, "label"), ["nondeterministic", "deterministic", "nondeterministic"]);
    assert_eq!(hints[1]["position"], json!({ "line": 6, "character": 20 }));
}

#[test]
fn a_half_written_function_has_no_verdict_and_neither_have_its_callers() {
    let mut client =
        Client::open("a.cumin", &PROGRAM.replace("choose Heads Tails", "let side = Heads in choose (si"));
    assert_eq!(field(&client.diagnostics, "source"), ["cumin"]);
    assert_eq!(field(&hints(&mut client), "label"), ["deterministic"]);
    assert_eq!(hover(&mut client, 9, 0), "```cumin\nboth :: Pair Coin Coin\n```");
    let offered = client.at("completion", 4, 37);
    let offered = field(&offered, "label");
    assert!(
        ["side", "double", "map", "Heads", "Nat", "case"].iter().all(|name| offered.contains(name)),
        "{offered:?}"
    );
    assert!(!["si", "n", "unknown"].iter().any(|name| offered.contains(name)), "{offered:?}");
    assert_eq!(client.ask("formatting", json!({})), json!([]));
}

#[test]
fn it_answers_after_every_key() {
    let mut client = Client::open("a.cumin", "");
    for (end, _) in PROGRAM.char_indices() {
        client.change(&PROGRAM[..end]);
        let line = PROGRAM[..end].matches('\n').count();
        assert!(field(&client.at("completion", line, 99), "label").contains(&"choose"));
        client.at("hover", line, 99);
        client.at("definition", line, 99);
        assert!(client.ask("documentSymbol", json!({})).is_array() && hints(&mut client).is_array());
    }
}

#[test]
fn salt_files_and_formatting() {
    let mut client = Client::open("a.salt", "f::Set Nat\nf={1}>>= \\x::Nat->{x}");
    assert_eq!((hints(&mut client), &client.diagnostics), (json!([]), &json!([])));
    assert_eq!(hover(&mut client, 1, 19), "```salt\nx :: Nat\n```");
    let edits = client.ask("formatting", json!({ "options": { "tabSize": 4, "insertSpaces": true } }));
    assert_eq!(edits[0]["newText"], "f :: Set Nat\nf = {1} >>= \\x :: Nat -> {x}\n");
    assert_eq!(edits[0]["range"]["end"], json!({ "line": 1, "character": 21 }));
}

#[test]
fn bad_requests_get_errors_and_the_exit_status_tells_how_it_ended() {
    let mut client = Client::open("a.cumin", "");
    assert_eq!(client.capabilities["positionEncoding"], "utf-16");
    assert_eq!(client.request("textDocument/rename", json!({}))["error"]["code"], -32601);
    assert_eq!(client.request("textDocument/hover", json!({ "position": 1 }))["error"]["code"], -32602);
    assert_eq!(client.request("shutdown", Value::Null)["error"], Value::Null);
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::open("a.cumin", "").exit(), Some(1));
}

#[test]
fn slow_verdicts_hold_nothing_up_and_can_be_called_off() {
    let program = undecidable_functions(300);
    let mut client = Client::open("a.cumin", &program);
    let (cancelled, outdated) = (client.request_hints(), client.request_hints());
    assert!(field(&client.at("completion", 1, 8), "label").contains(&"f299"));
    client.notify("$/cancelRequest", json!({ "id": cancelled }));
    assert_eq!(client.response(cancelled)["error"]["code"], -32800);
    client.change(PROGRAM);
    assert_eq!(client.response(outdated)["error"]["code"], -32801);
    assert_eq!(field(&hints(&mut client), "label").len(), 3);
}

#[test]
fn a_simple_editor_gets_plain_text_and_flat_symbols() {
    let mut client = Client::with_capabilities("a.cumin", PROGRAM, json!({}));
    let contents = client.at("hover", 10, 13)["contents"].take();
    assert_eq!(contents["kind"], "plaintext");
    assert!(
        contents["value"].as_str().unwrap().starts_with("toss :: Coin\n\nEither side.\n\nnondeterministic: ")
    );
    let symbols = client.ask("documentSymbol", json!({}));
    assert_eq!(field(&symbols, "name"), ["Coin", "Heads", "Tails", "toss", "double", "both"]);
    assert_eq!(
        (&symbols[1]["containerName"], &symbols[1]["location"]["range"]),
        (&json!("Coin"), &range(0, 12, 17))
    );
}

#[test]
fn a_comment_is_never_markdown() {
    let mut client = Client::open("my größe.cumin", "-- # 2 * 3 <b>\n-- 1. ![x](y)\nf :: Nat\nf = 1\n");
    assert!(hover(&mut client, 2, 0).contains("\\# 2 \\* 3 \\<b\\>\n1\\. !\\[x\\](y)"));
}

#[test]
fn malformed_messages_do_not_end_the_server() {
    let mut client = Client::open("a.cumin", "");
    for (body, code) in [("{\"id\": 7, ", -32700), ("[1]", -32600), ("", -32700)] {
        client.send_text(body);
        let response = client.receive();
        assert_eq!((response.get("id"), &response["error"]["code"]), (Some(&Value::Null), &json!(code)));
    }
    let text = r"f :: Nat\nf = {- \ud835 \ud835\udecc \\ud835 -} True";
    client.send_text(&format!(
        r#"{{"method": "textDocument/didChange", "params": {{
            "textDocument": {{"uri": "file:///a.cumin", "version": 2}}, "contentChanges": [{{"text": "{text}"}}]}}}}"#
    ));
    assert_eq!(client.receive()["params"]["diagnostics"][0]["range"], range(1, 22, 26));
}

#[test]
fn after_shutdown_it_only_refuses() {
    let mut client = Client::open("a.cumin", PROGRAM);
    let hints = client.request_hints();
    client.request("shutdown", Value::Null);
    assert!(client.response(hints)["result"].is_array());
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": "file:///a.cumin" } }));
    client.request_hints();
    assert_eq!(client.receive()["error"]["code"], -32600);
    assert_eq!(client.exit(), Some(0));
}
