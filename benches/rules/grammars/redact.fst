pub static REDACT: Transducer = replace {
    regex(r"[\w.+-]+@[\w-]+\.[\w.]+") => "[redacted]",
    regex(r"https?://[\w./%?=&~-]+") => "[redacted]",
    regex(r"(?:password|token|secret)=\w+") => "[redacted]",
    regex(r"\d{1,3}(?:\.\d{1,3}){3}") => "[redacted]",
    regex(r"\d{4}(?:[ -]\d{4}){3}") => "[redacted]",
    regex(r"\d{3}-\d{2}-\d{4}") => "[redacted]",
    regex(r"\(?\d{3}\)?[ -]\d{3}-\d{4}") => "[redacted]",
    regex(r"\d{1,2}/\d{1,2}/\d{2,4}") => "[redacted]",
};
