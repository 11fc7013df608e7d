mod analysis;
mod audit;
mod command_line;
mod compare;
mod format;
mod support;
mod timeline;
mod views;
