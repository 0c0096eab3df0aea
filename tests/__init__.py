"""A regular package, so that the `tests` package that pyblp installs cannot shadow this one."""
