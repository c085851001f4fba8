mod compiled;
mod in_process;
