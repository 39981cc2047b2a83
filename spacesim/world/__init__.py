"""What there is to see: scene descriptions, and the meshes and textures made from them."""
