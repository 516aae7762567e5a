title: Stored by this release
execute: { execute_notebooks: force, timeout: 120 }
