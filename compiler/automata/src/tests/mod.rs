mod model;
mod properties;
mod run;
