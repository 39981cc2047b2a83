"""Reading and writing flights, scenes, key files, paths and pictures."""
