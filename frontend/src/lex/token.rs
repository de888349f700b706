//! The tokens of both languages, and their spellings.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name that does not start with a capital.
    Lower,
    Upper,
    Number,

    Case,
    Of,
    Let,
    In,
    Free,
    Failed,
    Unknown,
    Forall,

    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    OpenTypes,
    CloseTypes,

    Comma,
    Semicolon,
    Dot,
    Bar,
    HasType,
    Arrow,
    FatArrow,
    Equals,
    EqualEqual,
    Plus,
    Lambda,
    Bind,

    /// What neither language has: an operator of Haskell's, a string, a stray character.
    Foreign,
    /// The `{-` of a comment that runs to the end of the text.
    UnclosedComment,
    /// The end of the text, or of what the layout rule lets the parser see.
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub starts_line: bool,
    pub start: u32,
    pub end: u32,
    pub column: u32,
}

pub const KEYWORDS: [(&str, Kind); 8] = [
    ("case", Kind::Case),
    ("of", Kind::Of),
    ("let", Kind::Let),
    ("in", Kind::In),
    ("free", Kind::Free),
    ("failed", Kind::Failed),
    ("unknown", Kind::Unknown),
    ("forall", Kind::Forall),
];

/// A spelling stands before those that are its prefixes, and the plain one before the paper's.
pub(super) const SYMBOLS: &[(&str, Kind)] = &[
    ("(", Kind::OpenParen),
    (")", Kind::CloseParen),
    (",", Kind::Comma),
    ("::", Kind::HasType),
    ("->", Kind::Arrow),
    ("<:", Kind::OpenTypes),
    (":>", Kind::CloseTypes),
    ("[", Kind::OpenBracket),
    ("]", Kind::CloseBracket),
    ("{", Kind::OpenBrace),
    ("}", Kind::CloseBrace),
    (";", Kind::Semicolon),
    ("\\", Kind::Lambda),
    (">>=", Kind::Bind),
    ("=:=", Kind::Foreign),
    ("==", Kind::EqualEqual),
    ("=>", Kind::FatArrow),
    ("=", Kind::Equals),
    ("++", Kind::Foreign),
    ("+", Kind::Plus),
    ("||", Kind::Foreign),
    ("|", Kind::Bar),
    ("..", Kind::Foreign),
    (".", Kind::Dot),
    ("/=", Kind::Foreign),
    ("!=", Kind::Foreign),
    ("<=", Kind::Foreign),
    (">=", Kind::Foreign),
    ("<-", Kind::Foreign),
    ("<$>", Kind::Foreign),
    ("<*>", Kind::Foreign),
    ("<|>", Kind::Foreign),
    (">>", Kind::Foreign),
    ("!!", Kind::Foreign),
    ("```", Kind::Foreign),
    ("&&", Kind::Foreign),
    ("&>", Kind::Foreign),
    ("-}", Kind::Foreign),
    ("//", Kind::Foreign),
    ("/*", Kind::Foreign),
    ("∀", Kind::Forall),
    ("→", Kind::Arrow),
    ("⇒", Kind::FatArrow),
    ("≡", Kind::EqualEqual),
    ("≫=", Kind::Bind),
];

impl Kind {
    /// Empty for a kind with many spellings.
    pub(crate) fn spelling(self) -> &'static str {
        let found = KEYWORDS.iter().chain(SYMBOLS).find(|&&(_, kind)| kind == self && kind != Kind::Foreign);
        found.map_or("", |(spelling, _)| spelling)
    }

    pub(crate) fn is_keyword(self) -> bool {
        KEYWORDS.iter().any(|&(_, kind)| kind == self)
    }

    pub(crate) fn is_opening(self) -> bool {
        matches!(self, Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace | Kind::OpenTypes)
    }

    pub(crate) fn is_closing(self) -> bool {
        matches!(self, Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace | Kind::CloseTypes)
    }
}

/// Whether `word` cannot name a function.
pub fn is_reserved(word: &str) -> bool {
    word == "data" || KEYWORDS.iter().any(|&(keyword, _)| keyword == word)
}
