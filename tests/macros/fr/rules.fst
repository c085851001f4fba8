static OUI: Set = concat!("o", "ui");
