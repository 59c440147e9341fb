"""Every notice code, one module for each topic. A released code keeps its name and meaning."""
