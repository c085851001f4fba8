mod examples;
mod model;
mod properties;
mod run;
