pub static JSON: Lexer<Json> = {
    regex(r"[ \t\r\n]+") => _,
    "{" => Json::OpenBrace,
    "}" => Json::CloseBrace,
    "[" => Json::OpenBracket,
    "]" => Json::CloseBracket,
    ":" => Json::Colon,
    "," => Json::Comma,
    "true" => Json::True,
    "false" => Json::False,
    "null" => Json::Null,
    regex(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?") => Json::Number,
    regex(r#""(?:[^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#) => Json::String,
};
