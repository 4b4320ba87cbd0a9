typedef unsigned char uchar;
typedef unsigned short ushort;
