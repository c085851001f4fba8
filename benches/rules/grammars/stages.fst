pub static PHONES: Transducer = replace { regex(r"\d{3}-\d{4}") => "<phone>" };
pub static MAILS: Transducer = replace { regex(r"\w+@\w+\.\w+") => "<email>" };
pub static LINKS: Transducer = replace { regex(r"https?://\S+") => "<link>" };
pub static CHAIN: Transducer = PHONES >> MAILS >> LINKS;
