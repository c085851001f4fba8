static YES: Map<Local> = { "yes" => { use {::core::mem}; Local(mem::size_of::<u16>()) } };
